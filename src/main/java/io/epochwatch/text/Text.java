package io.epochwatch.text;

import io.epochwatch.gnss.GpsTime;

/** Numbers and times as reports print them, the same in every locale. */
public final class Text {
  /** Stands for a value that is not known. */
  public static final String NONE = "-";

  private Text() {}

  /** With thousands separated. */
  public static String count(long value) {
    StringBuilder digits = new StringBuilder(Long.toString(value));
    for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** A count with its noun, such as {@code 3 gaps}. */
  public static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  public static String fixed(double value, int decimals) {
    return Double.isFinite(value) ? Decimals.rounded(value, decimals).toPlainString() : NONE;
  }

  /** With at most three decimals and no trailing zeros. */
  public static String brief(double value) {
    return Double.isFinite(value) ? Decimals.brief(value, 3) : NONE;
  }

  /** Such as {@code 30 s} or {@code 2 h 5 min}. */
  public static String duration(double seconds) {
    if (seconds < 120) {
      return brief(seconds) + " s";
    }
    long whole = Math.round(seconds);
    if (whole < 3600) {
      return whole / 60 + " min" + (whole % 60 == 0 ? "" : " " + whole % 60 + " s");
    }
    long minutes = Math.round(seconds / 60);
    return minutes / 60 + " h" + (minutes % 60 == 0 ? "" : " " + minutes % 60 + " min");
  }

  /** To the nearest second, such as {@code 2020-06-25 01:13:30}. */
  public static String time(GpsTime time) {
    long seconds = Math.floorDiv(time.plusSeconds(0.5).nanos(), GpsTime.NANOS_PER_SECOND);
    return new GpsTime(seconds * GpsTime.NANOS_PER_SECOND).toString().replace('T', ' ');
  }

  /** Text from outside, with nothing left in it that a terminal would act on. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int at = 0; at < safe.length(); at++) {
      if (Character.isISOControl(safe.charAt(at))
          || Character.getType(safe.charAt(at)) == Character.FORMAT) {
        safe.setCharAt(at, '?');
      }
    }
    return safe.toString();
  }
}
