package io.epochwatch.cli.option;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;

/**
 * Parses the values of date and time options such as {@code --date} and {@code --from}. A bad value
 * gets a message that names the option and gives an example.
 */
public final class Dates {
  private static final int FIRST_YEAR = 1980;
  private static final int LAST_YEAR = 2200;

  private Dates() {}

  public static LocalDate day(String option, String text) {
    try {
      return inGpsEra(LocalDate.parse(text.strip()).atStartOfDay()).toLocalDate();
    } catch (DateTimeException e) {
      throw new BadInputException(option + " wants a date such as 2020-06-25, not " + text, e);
    }
  }

  /** Parses a date, or a date and time. It is GPS time, unless a final Z marks it as UTC. */
  public static GpsTime time(String option, String text, LeapSeconds leap) {
    String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
    boolean utc = iso.endsWith("Z");
    iso = utc ? iso.substring(0, iso.length() - 1) : iso;
    try {
      LocalDateTime reading =
          inGpsEra(LocalDateTime.parse(iso.contains("T") ? iso : iso + "T00:00"));
      return utc ? leap.toGps(reading.toInstant(ZoneOffset.UTC)) : GpsTime.of(reading);
    } catch (DateTimeException e) {
      throw new BadInputException(
          option + " wants a time such as 2020-06-25T06:00:00, not " + text, e);
    }
  }

  private static LocalDateTime inGpsEra(LocalDateTime reading) {
    if (reading.getYear() < FIRST_YEAR || reading.getYear() > LAST_YEAR) {
      throw new DateTimeException("the year is out of range");
    }
    return reading;
  }
}
