package io.epochwatch.text;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a length of time as people write it in the configuration and on the command line. */
public final class Durations {
  /** Says in an error message what is expected. */
  public static final String FORM = "a time with its unit, such as 90s, 15m, 12h or 7d";

  private static final Pattern PART = Pattern.compile("(\\d{1,6}) ?(s|min|m|h|d) ?");

  private Durations() {}

  /** Reads text such as {@code 2h} or {@code 1h30m}. Returns null for any other, and for zero. */
  public static @Nullable Duration parse(String text) {
    String rest = text.strip().toLowerCase(Locale.ROOT);
    Duration sum = Duration.ZERO;
    for (Matcher part = PART.matcher(rest); part.regionStart() < rest.length(); ) {
      if (!part.lookingAt()) {
        return null;
      }
      long count = Long.parseLong(part.group(1));
      sum =
          switch (part.group(2)) {
            case "s" -> sum.plusSeconds(count);
            case "h" -> sum.plusHours(count);
            case "d" -> sum.plusDays(count);
            default -> sum.plusMinutes(count);
          };
      part.region(part.end(), rest.length());
    }
    return sum.isZero() ? null : sum;
  }
}
