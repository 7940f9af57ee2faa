package io.epochwatch.rinex.line;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The time in which a file's dates are written. */
public enum TimeScale {
  /** Also Galileo's, QZSS's and NavIC's, which differ from it by nanoseconds. */
  GPS,
  BEIDOU,
  /** What RINEX calls GLO. */
  UTC;

  private static final long ORIGIN_EPOCH_DAY = 3657;

  /** The scale that goes with a system's letter. */
  public static TimeScale ofSystem(char letter) {
    return letter == 'R' ? UTC : letter == 'C' ? BEIDOU : GPS;
  }

  public static @Nullable TimeScale named(String name) {
    return switch (name) {
      case "GPS", "GAL", "GST", "QZS", "IRN" -> GPS;
      case "BDT", "BDS" -> BEIDOU;
      case "GLO", "UTC" -> UTC;
      default -> null;
    };
  }

  /** The instant of a date in this scale; null if there is no such date. */
  public @Nullable GpsTime toGps(
      int year, int month, int day, int hour, int minute, double second, LeapSeconds leap) {
    int fullYear = year < 0 || year > 99 ? year : year < 80 ? 2000 + year : 1900 + year;
    boolean timeExists = hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60;
    if (fullYear < 1980 || fullYear > 2200 || !timeExists || !(second >= 0 && second < 61)) {
      return null;
    }
    long days;
    try {
      days = LocalDate.of(fullYear, month, day).toEpochDay() - ORIGIN_EPOCH_DAY;
    } catch (DateTimeException e) {
      return null;
    }
    // The seconds are added last, so that 23:59:60 is the leap second itself.
    GpsTime reading = new GpsTime(((days * 24 + hour) * 60 + minute) * 60_000_000_000L);
    if (this == UTC) {
      return leap.toGps(reading.toDateTime().toInstant(ZoneOffset.UTC)).plusSeconds(second);
    }
    return reading.plusSeconds(this == BEIDOU ? second + GpsTime.BEIDOU_OFFSET_SECONDS : second);
  }
}
