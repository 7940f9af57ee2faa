package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Server.Scheme;
import io.epochwatch.text.Text;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address of a stream: {@code ntrip://[user:password@]host[:port]/MOUNT}, {@code ntrips://...}
 * or {@code tcp://host:port}.
 *
 * @param mountpoint empty for raw TCP, and where the URL names a caster alone
 * @param latin1 the caster lists the mountpoint in Latin-1, and not in UTF-8
 */
public record SourceUrl(Server server, String mountpoint, boolean latin1) {

  public SourceUrl(Server server, String mountpoint) {
    this(server, mountpoint, false);
  }

  private static final int MAX_LENGTH = 2048;
  private static final String FORMS =
      "write ntrip://[user:password@]host[:port]/MOUNT, ntrips://... or tcp://host:port";
  private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]{1,15})://");
  private static final Pattern PLACE =
      Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([\\w.-]+))(?::([0-9]{1,5}))?(?:/(.*?)/?)?");

  /** Whether the text is meant as a URL rather than as a file. */
  public static boolean looksLikeUrl(String text) {
    return SCHEME.matcher(text.strip()).lookingAt();
  }

  /** Parses a URL. Errors never quote it, since a malformed one can hold its password anywhere. */
  public static SourceUrl parse(String text) {
    String url = text.strip();
    Matcher start = SCHEME.matcher(url);
    if (url.length() > MAX_LENGTH || !start.lookingAt()) {
      throw new BadInputException("not a URL; " + FORMS);
    }
    String schemeName = start.group(1).toLowerCase(Locale.ROOT);
    Scheme scheme = scheme(schemeName);
    // The last @ ends the login, so most passwords work even without percent-encoding.
    int at = url.lastIndexOf('@');
    Credentials login = at < 0 ? null : credentials(url.substring(start.end(), at));
    Matcher place = PLACE.matcher(url.substring(at < 0 ? start.end() : at + 1));
    if (!place.matches()) {
      throw new BadInputException("the URL has no valid host and port; " + FORMS);
    }
    String host = place.group(1) != null ? place.group(1) : place.group(2);
    String mountpoint = place.group(4) == null ? "" : decode(place.group(4));
    if (scheme == Scheme.TCP
        && (login != null || !mountpoint.isEmpty() || place.group(3) == null)) {
      throw new BadInputException("write tcp://host:port, with no login and no mountpoint");
    }
    int port = port(place.group(3), schemeName);
    return new SourceUrl(
        new Server(scheme, host.toLowerCase(Locale.ROOT), port, login, Server.Version.AUTO, null),
        mountpoint);
  }

  private static Scheme scheme(String name) {
    return switch (name) {
      case "ntrip", "http" -> Scheme.NTRIP;
      case "ntrips", "https" -> Scheme.NTRIPS;
      case "tcp" -> Scheme.TCP;
      default -> throw new BadInputException("unknown scheme " + name + "://; " + FORMS);
    };
  }

  private static int port(@Nullable String digits, String schemeName) {
    if (digits == null) {
      return switch (schemeName) {
        case "ntrip" -> 2101;
        case "http" -> 80;
        default -> 443;
      };
    }
    int port = Integer.parseInt(digits);
    if (port < 1 || port > 65_535) {
      throw new BadInputException("the URL's port must be from 1 to 65535");
    }
    return port;
  }

  /** Parses the {@code user:password} of a URL, with its percent escapes. */
  public static Credentials credentials(String login) {
    int colon = login.indexOf(':');
    return colon < 0
        ? new Credentials(decode(login), "")
        : new Credentials(decode(login.substring(0, colon)), decode(login.substring(colon + 1)));
  }

  private static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException quotesTheText) {
      throw new BadInputException("the URL has a % that starts no escape; write it as %25");
    }
  }

  /** The URL without its login. */
  @Override
  public String toString() {
    return server.scheme().name().toLowerCase(Locale.ROOT)
        + "://"
        + server.authority()
        + (mountpoint.isEmpty() ? "" : "/" + Text.excerpt(mountpoint));
  }
}
