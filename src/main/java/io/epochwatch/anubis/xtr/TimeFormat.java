package io.epochwatch.anubis.xtr;

import io.epochwatch.gnss.GpsTime;
import java.time.LocalDateTime;

/**
 * Formats times as Anubis's reports print them, such as {@code 2020-06-25 01:13:30}. It avoids
 * {@code DateTimeFormatter} for speed.
 */
public final class TimeFormat {

  private TimeFormat() {}

  /**
   * Formats a GPS time. A time tag just before a whole second, such as x.996 s, is rounded up to
   * it.
   */
  public static String time(long gpsNanos) {
    return time(new GpsTime(gpsNanos + GpsTime.TAG_TOLERANCE_NANOS).toDateTime());
  }

  public static String time(LocalDateTime dateTime) {
    StringBuilder text = new StringBuilder(19).append(dateTime.getYear());
    two(text.append('-'), dateTime.getMonthValue());
    two(text.append('-'), dateTime.getDayOfMonth());
    two(text.append(' '), dateTime.getHour());
    two(text.append(':'), dateTime.getMinute());
    two(text.append(':'), dateTime.getSecond());
    return text.toString();
  }

  static StringBuilder two(StringBuilder text, int number) {
    return text.append(number < 10 ? "0" : "").append(number);
  }
}
