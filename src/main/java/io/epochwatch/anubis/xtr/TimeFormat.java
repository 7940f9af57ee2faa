package io.epochwatch.anubis.xtr;

import io.epochwatch.gnss.GpsTime;
import java.time.LocalDateTime;

/** Times as Anubis writes them, without the cost of a formatter. */
public final class TimeFormat {

  private TimeFormat() {}

  /** Such as {@code 2020-06-25 01:13:30}. A tag of x.996 s stands for the whole second. */
  public static String time(long gpsNanos) {
    return time(new GpsTime(gpsNanos + GpsTime.TAG_TOLERANCE_NANOS).toDateTime());
  }

  public static String time(LocalDateTime reading) {
    StringBuilder text = new StringBuilder(19).append(reading.getYear());
    two(text.append('-'), reading.getMonthValue());
    two(text.append('-'), reading.getDayOfMonth());
    two(text.append(' '), reading.getHour());
    two(text.append(':'), reading.getMinute());
    two(text.append(':'), reading.getSecond());
    return text.toString();
  }

  static StringBuilder two(StringBuilder text, int number) {
    return text.append(number < 10 ? "0" : "").append(number);
  }
}
