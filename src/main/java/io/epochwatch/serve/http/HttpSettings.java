package io.epochwatch.serve.http;

import io.epochwatch.download.HttpRoute;
import io.epochwatch.failure.BadInputException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The address and access settings of the {@link HttpServer}, from {@code --http} and the
 * configuration.
 *
 * @param port the port, or zero for any free one
 * @param token the bearer token that guarded routes require; null if they are open to all
 * @param clientTimeout how long a client may take to send a request, and again to read the response
 */
public record HttpSettings(String host, int port, @Nullable String token, Duration clientTimeout) {
  public static final int DEFAULT_PORT = 8101;

  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(30);
  private static final Pattern LISTEN =
      Pattern.compile("(?:(?:\\[([0-9A-Fa-f:.]+)]|([\\w.-]+)):)?(\\d{1,5})");

  public HttpSettings {
    if (token != null && !token.matches("[!-~]+")) {
      throw new BadInputException("the HTTP token must be printable ASCII without spaces");
    }
  }

  /** Parses {@code [HOST:]PORT}. Null gives the default port on loopback. */
  public static HttpSettings of(@Nullable String listen, @Nullable String token) {
    if (listen == null) {
      return new HttpSettings(LOOPBACK, DEFAULT_PORT, token, CLIENT_TIMEOUT);
    }
    Matcher address = LISTEN.matcher(listen);
    if (!address.matches() || Integer.parseInt(address.group(3)) > 65_535) {
      throw new BadInputException(
          "--http " + listen + ": expected [HOST:]PORT, such as 8101 or 0.0.0.0:8101");
    }
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    return new HttpSettings(
        host == null ? LOOPBACK : host, Integer.parseInt(address.group(3)), token, CLIENT_TIMEOUT);
  }

  /**
   * Returns a warning if other machines can read everything without a token, and otherwise null.
   */
  public @Nullable String exposureWarning() {
    return token != null || HttpRoute.isLoopback(hostInUrl())
        ? null
        : "HTTP on "
            + this
            + " has no token, so anyone who can reach it sees the stations and their positions; set http.token-file";
  }

  /** Returns {@code host:port} as in a URL, with an IPv6 address in brackets. */
  String authority(int actualPort) {
    return hostInUrl() + ":" + actualPort;
  }

  private String hostInUrl() {
    return host.contains(":") ? "[" + host + "]" : host;
  }

  @Override
  public String toString() {
    return authority(port);
  }
}
