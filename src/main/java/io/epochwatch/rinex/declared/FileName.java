package io.epochwatch.rinex.declared;

import io.epochwatch.gnss.GpsTime;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a file's name says by one of RINEX's two conventions.
 *
 * @param isLong false for a short name, whose letter is an hour by the convention, but a mere count
 *     of sessions in many campaigns
 */
public record FileName(DeclaredSpan claim, boolean isLong) {
  private static final FileName FREE = new FileName(DeclaredSpan.NONE, false);

  private static final Pattern LONG =
      Pattern.compile(
          "(?i)\\w{9}_[a-z]_(\\d{4})(\\d{3})(\\d\\d)(\\d\\d)_(\\d\\d[a-z])(?:_(\\d\\d[a-z]))?[_.].*");
  private static final Pattern SHORT =
      Pattern.compile("(?i)\\w{4}(\\d{3})([a-x0])([0-5]\\d)?\\.(\\d\\d)[od](\\..*)?");

  private static final int MINUTE = 60;
  private static final int HOUR = 3600;
  private static final int DAY = 86_400;

  /** The minute in a short name stands for a quarter of an hour. */
  private static final int QUARTER_MINUTES = 15;

  /** Two digits from this on are a year of the last century. */
  private static final int CENTURY_TURN = 80;

  public static FileName of(Path file) {
    String name = String.valueOf(file.getFileName());
    Matcher longName = LONG.matcher(name);
    Matcher shortName = SHORT.matcher(name);
    try {
      if (longName.matches()) {
        return ofLong(longName);
      }
      return shortName.matches() ? ofShort(shortName) : FREE;
    } catch (DateTimeException noSuchDay) {
      return FREE;
    }
  }

  private static FileName ofLong(Matcher name) {
    GpsTime start = start(number(name, 1), number(name, 2), number(name, 3), number(name, 4));
    double period = seconds(name.group(5));
    double interval = name.group(6) == null ? Double.NaN : seconds(name.group(6));
    return new FileName(claim(start, period, interval), true);
  }

  private static FileName ofShort(Matcher name) {
    int year = number(name, 4) + (number(name, 4) < CENTURY_TURN ? 2000 : 1900);
    char session = Character.toLowerCase(name.group(2).charAt(0));
    boolean daily = session == '0';
    boolean quarter = name.group(3) != null;
    int minute = quarter ? number(name, 3) : 0;
    if (quarter && (daily || minute % QUARTER_MINUTES != 0)) {
      return FREE;
    }
    GpsTime start = start(year, number(name, 1), daily ? 0 : session - 'a', minute);
    double period = daily ? DAY : quarter ? QUARTER_MINUTES * MINUTE : HOUR;
    return new FileName(claim(start, period, Double.NaN), false);
  }

  private static DeclaredSpan claim(GpsTime start, double periodSeconds, double intervalSeconds) {
    GpsTime end = periodSeconds > 0 ? start.plusSeconds(periodSeconds) : null;
    return DeclaredSpan.of(DeclaredSpan.Claimant.NAME, start, end, intervalSeconds);
  }

  private static GpsTime start(int year, int day, int hour, int minute) {
    return GpsTime.of(LocalDate.ofYearDay(year, day).atTime(hour, minute));
  }

  /** A period or a rate, such as {@code 01D}, {@code 30S} or {@code 05Z}; NaN if unspecified. */
  private static double seconds(String field) {
    double count = Integer.parseInt(field.substring(0, 2));
    return switch (count == 0 ? 'U' : Character.toUpperCase(field.charAt(2))) {
      case 'C' -> 1 / (100 * count);
      case 'Z' -> 1 / count;
      case 'S' -> count;
      case 'M' -> count * MINUTE;
      case 'H' -> count * HOUR;
      case 'D' -> count * DAY;
      default -> Double.NaN;
    };
  }

  private static int number(Matcher name, int group) {
    return Integer.parseInt(name.group(group));
  }
}
