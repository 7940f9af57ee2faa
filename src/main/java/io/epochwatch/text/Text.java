package io.epochwatch.text;

import io.epochwatch.gnss.GpsTime;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Formats numbers, durations and times for people, the same in every locale. It also makes text
 * from outside (casters, receivers, files) safe to print in a message or a log.
 */
public final class Text {
  /** Stands for a value that is not known. */
  public static final String NONE = "-";

  private static final int EXCERPT_LENGTH = 200;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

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

  /** Joins items as a sentence does, such as {@code GPS, GLONASS and Galileo}. */
  public static String list(List<?> items) {
    List<String> words = items.stream().map(String::valueOf).toList();
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " and " + words.get(last);
  }

  public static String fixed(double value, int decimals) {
    return Double.isFinite(value) ? Decimals.fixed(value, decimals) : NONE;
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

  /** To the second, such as {@code 2026-03-01 12:00:01 UTC}. */
  public static String utc(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS).toString().replace('T', ' ').replace("Z", " UTC");
  }

  /** Text from outside, with nothing left in it that a terminal would act on. */
  public static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  /** The first 200 characters of text from outside, made {@link #printable}. */
  public static String excerpt(String text) {
    return printable(
        text.length() > EXCERPT_LENGTH ? text.substring(0, EXCERPT_LENGTH) + "..." : text);
  }

  /** Masks the login in any address that the text quotes, with or without a scheme. */
  public static String withoutPasswords(String text) {
    return text.replaceAll("://\\S*@", "://***@")
        .replaceAll("(?<![^\\s'=])[^\\s'=:]++:(?!//)\\S*@", "***@");
  }

  /** For a name or field that is kept: only its control characters are replaced. */
  public static String withoutControls(String text, char replacement) {
    char[] kept = text.toCharArray();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = Character.isISOControl(kept[i]) ? replacement : kept[i];
    }
    return new String(kept);
  }
}
