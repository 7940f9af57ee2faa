package io.epochwatch.rinex.declared;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.TimeScale;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The time span and interval encoded in a RINEX file name. Both conventions are parsed: long names
 * such as {@code ESBC00DNK_R_20201770000_01D_30S_MO.rnx}, and short names such as {@code
 * esbc1770.20o}. Any other name gives {@link DeclaredSpan#NONE}.
 *
 * @param isLong false for a short name. Its session letter should mean an hour of the day, but many
 *     campaigns use it to number their sessions, so it is trusted less
 */
public record FileName(DeclaredSpan span, boolean isLong) {
  private static final FileName UNCONVENTIONAL = new FileName(DeclaredSpan.NONE, false);

  private static final Pattern LONG =
      Pattern.compile(
          "(?i)\\w{9}_[a-z]_(\\d{4})(\\d{3})(\\d\\d)(\\d\\d)_(\\d\\d[a-z])(?:_(\\d\\d[a-z]))?[_.].*");
  private static final Pattern SHORT =
      Pattern.compile("(?i)\\w{4}(\\d{3})([a-x0])([0-5]\\d)?\\.(\\d\\d)[od](\\..*)?");

  private static final int MINUTE = 60;
  private static final int HOUR = 3600;
  private static final int DAY = 86_400;

  /** A short name with a minute, such as {@code esbc177b15.20o}, covers a quarter of an hour. */
  private static final int QUARTER_MINUTES = 15;

  public static FileName of(Path file) {
    String name = String.valueOf(file.getFileName());
    Matcher longName = LONG.matcher(name);
    Matcher shortName = SHORT.matcher(name);
    try {
      if (longName.matches()) {
        return ofLong(longName);
      }
      return shortName.matches() ? ofShort(shortName) : UNCONVENTIONAL;
    } catch (DateTimeException noSuchDay) {
      return UNCONVENTIONAL;
    }
  }

  private static FileName ofLong(Matcher name) {
    GpsTime start = start(number(name, 1), number(name, 2), number(name, 3), number(name, 4));
    double period = seconds(name.group(5));
    double interval = name.group(6) == null ? Double.NaN : seconds(name.group(6));
    return new FileName(span(start, period, interval), true);
  }

  private static FileName ofShort(Matcher name) {
    int year = TimeScale.fullYear(number(name, 4));
    char session = Character.toLowerCase(name.group(2).charAt(0));
    boolean daily = session == '0';
    boolean quarter = name.group(3) != null;
    int minute = quarter ? number(name, 3) : 0;
    if (quarter && (daily || minute % QUARTER_MINUTES != 0)) {
      return UNCONVENTIONAL;
    }
    GpsTime start = start(year, number(name, 1), daily ? 0 : session - 'a', minute);
    double period = daily ? DAY : quarter ? QUARTER_MINUTES * MINUTE : HOUR;
    return new FileName(span(start, period, Double.NaN), false);
  }

  private static DeclaredSpan span(GpsTime start, double periodSeconds, double intervalSeconds) {
    GpsTime end = periodSeconds > 0 ? start.plusSeconds(periodSeconds) : null;
    return DeclaredSpan.of(DeclaredSpan.Source.NAME, start, end, intervalSeconds);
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
