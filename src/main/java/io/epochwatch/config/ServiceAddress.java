package io.epochwatch.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.download.HttpRoute;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Credentials;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The address of a webhook or a mail server, split into its parts. It is more lenient than {@link
 * URI}, because services document addresses that are not strictly valid: a host name may have an
 * underscore, a login an {@code @}, and a query a template such as <code>{{.text}}</code>.
 *
 * <p>Any part may be a secret, so neither {@link #toString} nor an error message shows one.
 *
 * @param scheme in lower case
 * @param host in lower case; an IPv6 address is in brackets
 * @param port zero for the scheme's usual port
 * @param path percent-encoded; empty or beginning with a slash
 * @param query percent-encoded, without the question mark; empty if there is none
 */
public record ServiceAddress(
    String scheme, @Nullable Credentials login, String host, int port, String path, String query) {
  private static final int MAX_LENGTH = 4_096;
  private static final int MAX_PORT = 65_535;

  /** The last @ before the path ends the login. A fragment is never sent, so it is dropped. */
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<scheme>[A-Za-z]+)://(?:(?<login>[^/?#]*)@)?(?<host>\\[[0-9A-Fa-f:.]+]|[\\w.-]+)"
              + "(?::(?<port>\\d{1,5}))?(?<path>/[^?#]*)?(?:\\?(?<query>[^#]*))?(?:#.*)?");

  private static final Pattern NOT_ALLOWED_IN_URI =
      Pattern.compile("[^\\w.~!$&'()*+,;=:@/?%-]|%(?!\\p{XDigit}{2})");

  /**
   * Parses an address with one of these schemes.
   *
   * @throws BadInputException with a sentence that begins "the address"
   */
  public static ServiceAddress parse(String text, List<String> schemes) {
    if (text.length() > MAX_LENGTH) {
      throw new BadInputException("the address is longer than " + MAX_LENGTH + " characters");
    } else if (text.chars().anyMatch(c -> c <= ' ' || Character.isSpaceChar(c))) {
      throw new BadInputException(
          "the address must be on one line and with no spaces; write a space as %20");
    }
    Matcher parts = PARTS.matcher(text);
    String scheme = parts.matches() ? parts.group("scheme").toLowerCase(Locale.ROOT) : "";
    if (!schemes.contains(scheme)) {
      throw new BadInputException(
          "the address must be "
              + String.join("://host/... or ", schemes)
              + "://host/..."
              + (text.contains("@") ? "; in a login, write / ? and # as %2F %3F and %23" : ""));
    }
    String port = parts.group("port");
    if (port != null && (Integer.parseInt(port) < 1 || Integer.parseInt(port) > MAX_PORT)) {
      throw new BadInputException("the address's port must be from 1 to " + MAX_PORT);
    }
    return new ServiceAddress(
        scheme,
        parts.group("login") == null ? null : credentials(parts.group("login")),
        parts.group("host").toLowerCase(Locale.ROOT),
        port == null ? 0 : Integer.parseInt(port),
        encoded(parts.group("path")),
        encoded(parts.group("query")));
  }

  ServiceAddress withLogin(@Nullable Credentials other) {
    return new ServiceAddress(scheme, other, host, port, path, query);
  }

  /** Adds a parameter to the query, unless it has one of this name. */
  public ServiceAddress withDefaultParameter(String name, String value) {
    String longer = (query.isEmpty() ? "" : query + "&") + name + "=" + value;
    return parameter(name) != null
        ? this
        : new ServiceAddress(scheme, login, host, port, path, longer);
  }

  /** The decoded value of a parameter of the query, or null. */
  public @Nullable String parameter(String name) {
    return Stream.of(query.split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse(null);
  }

  /** {@code host} or {@code host:port}. */
  public String authority() {
    return port == 0 ? host : host + ":" + port;
  }

  /** The address with another host, and without the login, which a proxy might log. */
  public URI toUri(String otherHost) {
    return URI.create(
        scheme
            + "://"
            + otherHost
            + (port == 0 ? "" : ":" + port)
            + path
            + (query.isEmpty() ? "" : "?" + query));
  }

  /**
   * Whether the host's name is one that the JDK's HTTP client takes: no underscore, for example.
   */
  public boolean hasStandardHost() {
    try {
      return toUri(host).getHost() != null;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  boolean isThisMachine() {
    return HttpRoute.isLoopback(host);
  }

  private static Credentials credentials(String login) {
    String[] parts = encoded(login).replace("+", "%2B").split(":", 2);
    return new Credentials(
        URLDecoder.decode(parts[0], UTF_8),
        parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
  }

  private static String encoded(@Nullable String part) {
    return part == null
        ? ""
        : NOT_ALLOWED_IN_URI.matcher(part).replaceAll(c -> URLEncoder.encode(c.group(), UTF_8));
  }

  @Override
  public String toString() {
    return "***";
  }
}
