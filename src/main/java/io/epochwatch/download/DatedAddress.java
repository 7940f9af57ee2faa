package io.epochwatch.download;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.SourceUrl;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP or HTTPS address of a file that is published each day, with placeholders for the date,
 * as in {@code https://example.org/{yyyy}/brdc{ddd}0.{yy}n.gz}. An address without placeholders
 * names the same file on every day. The login and the query may be secrets, so no message and no
 * {@code toString()} shows them.
 *
 * @param template the address without its login
 * @param caFile PEM certificates to trust instead of the JVM's
 */
public record DatedAddress(
    String template,
    @Nullable Credentials login,
    @Nullable HttpProxy proxy,
    @Nullable Path caFile) {
  private static final int MAX_LENGTH = 2048;
  private static final Pattern PARTS =
      Pattern.compile("(?i)(https?://)(?:([^/?#]*)@)?([^/?#@{}]+)(/[^@#]*)");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
  private static final String PLACEHOLDERS =
      "the placeholders are {yyyy}, {yy}, {mm}, {dd}, {ddd} (day of year), {wwww} (GPS week) and {d} (day of week)";

  /**
   * Parses an address with an optional {@code user:password@}.
   *
   * @param proxy is not used for a loopback address, which would then mean the proxy's own machine
   */
  public static DatedAddress parse(String text, @Nullable HttpProxy proxy) {
    if (text.length() > MAX_LENGTH) {
      throw new BadInputException("the address is longer than " + MAX_LENGTH + " characters");
    }
    Matcher parts = PARTS.matcher(text.strip());
    if (!parts.matches()) {
      throw new BadInputException(
          "write the address as http[s]://[user:password@]host[:port]/path, with any / ? # in the"
              + " login as %2F %3F %23, and any @ in the path as %40");
    }
    String template = parts.group(1).toLowerCase(Locale.ROOT) + parts.group(3) + parts.group(4);
    String host = expand(template, LocalDate.of(2000, 1, 1)).getHost();
    if (host == null) {
      throw new BadInputException("the address has no valid host name or port");
    }
    return new DatedAddress(
        template,
        parts.group(2) == null ? null : SourceUrl.credentials(parts.group(2)),
        HttpRoute.isLoopback(host) ? null : proxy,
        null);
  }

  /** Whether each day has a file of its own. */
  public boolean hasPlaceholders() {
    return PLACEHOLDER.matcher(template).find();
  }

  /** The address of a day's file. */
  public URI on(LocalDate day) {
    return expand(template, day);
  }

  private static URI expand(String template, LocalDate day) {
    try {
      return new URI(PLACEHOLDER.matcher(template).replaceAll(each -> value(each.group(1), day)));
    } catch (URISyntaxException quotesTheAddress) {
      throw new BadInputException(
          "the address has a character that is not allowed; " + PLACEHOLDERS);
    }
  }

  private static String value(String placeholder, LocalDate day) {
    return switch (placeholder.toLowerCase(Locale.ROOT)) {
      case "yyyy" -> digits(day.getYear(), 4);
      case "yy" -> digits(day.getYear() % 100, 2);
      case "mm" -> digits(day.getMonthValue(), 2);
      case "dd" -> digits(day.getDayOfMonth(), 2);
      case "ddd" -> digits(day.getDayOfYear(), 3);
      case "wwww" -> digits(GpsTime.of(day.atStartOfDay()).week(), 4);
      case "d" -> digits(day.getDayOfWeek().getValue() % 7, 1);
      default ->
          throw new BadInputException("the address has an unknown placeholder; " + PLACEHOLDERS);
    };
  }

  private static String digits(int value, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", value);
  }

  /** An address as messages show it, without its query. */
  public static String shown(Object address) {
    return address.toString().replaceFirst("\\?.*", "");
  }

  @Override
  public String toString() {
    return shown(template);
  }
}
