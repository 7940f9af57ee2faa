package io.epochwatch.serve.http;

import io.epochwatch.failure.BadInputException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where to listen and whom to answer.
 *
 * @param port zero for any free one
 * @param token the bearer token that guarded routes require, if any
 * @param patience a client's time to send a request, and again to take the answer
 */
public record HttpSettings(String host, int port, @Nullable String token, Duration patience) {
  public static final int DEFAULT_PORT = 8101;

  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Pattern LISTEN =
      Pattern.compile("(?:(?:\\[([0-9A-Fa-f:.]+)]|([\\w.-]+)):)?(\\d{1,5})");

  public HttpSettings {
    if (token != null && !token.matches("[!-~]+")) {
      throw new BadInputException("the HTTP token must be printable ASCII without spaces");
    }
  }

  /** From {@code [HOST:]PORT}; null stands for the default port on loopback. */
  public static HttpSettings of(@Nullable String listen, @Nullable String token) {
    if (listen == null) {
      return new HttpSettings(LOOPBACK, DEFAULT_PORT, token, PATIENCE);
    }
    Matcher address = LISTEN.matcher(listen);
    if (!address.matches() || Integer.parseInt(address.group(3)) > 65_535) {
      throw new BadInputException(
          "--http " + listen + ": expected [HOST:]PORT, such as 8101 or 0.0.0.0:8101");
    }
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    return new HttpSettings(
        host == null ? LOOPBACK : host, Integer.parseInt(address.group(3)), token, PATIENCE);
  }

  /** The host as a URL spells it, with a port. */
  String authority(int actualPort) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + actualPort;
  }

  @Override
  public String toString() {
    return authority(port);
  }
}
