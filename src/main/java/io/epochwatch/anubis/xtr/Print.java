package io.epochwatch.anubis.xtr;

import io.epochwatch.gnss.GpsTime;
import java.time.LocalDateTime;

/** Numbers and times as C's printf writes them, without the cost of a formatter. */
public final class Print {
  private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  private static final double NEAR_TIE = 1e-3;
  private static final double LARGEST_EXACT = 1e12;

  private Print() {}

  /** {@code %.Nf} of a finite number: ties go to even, judged by the exact binary value. */
  public static String fixed(double value, int decimals) {
    double scaled = Math.abs(value) * POWERS[decimals];
    if (scaled > LARGEST_EXACT || Math.abs(scaled - Math.floor(scaled) - 0.5) < NEAR_TIE) {
      return new java.math.BigDecimal(value)
          .setScale(decimals, java.math.RoundingMode.HALF_EVEN)
          .toPlainString();
    }
    long units = Math.round(scaled);
    StringBuilder text = new StringBuilder().append(units);
    if (decimals > 0) {
      while (text.length() <= decimals) {
        text.insert(0, '0');
      }
      text.insert(text.length() - decimals, '.');
    }
    return (value < 0 && units > 0 ? text.insert(0, '-') : text).toString();
  }

  /** Such as {@code 2020-06-25 01:13:30}. A tag of x.996 s stands for the whole second. */
  public static String time(long gpsNanos) {
    return time(new GpsTime(gpsNanos + GpsTime.NANOS_PER_SECOND / 50).toDateTime());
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
