package io.epochwatch.ntrip;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.station.LinkState;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP proxy on the way to a caster: {@code http://[user:password@]host[:port]}.
 *
 * @param host a name or an address; IPv6 without brackets
 */
public record HttpProxy(String host, int port, @Nullable Credentials credentials) {

  private static final String FORM = "write the proxy as http://[user:password@]host[:port]";

  /**
   * Parses an address, with or without its scheme. Errors do not quote it, as it may hold a
   * password.
   */
  public static HttpProxy parse(String text) {
    String address = SourceUrl.looksLikeUrl(text) ? text.strip() : "http://" + text.strip();
    if (!address.toLowerCase(Locale.ROOT).startsWith("http://")) {
      throw new BadInputException(
          "only plain HTTP proxies are supported, also for TLS casters; " + FORM);
    }
    SourceUrl url;
    try {
      url = SourceUrl.parse(address);
    } catch (BadInputException e) {
      throw new BadInputException(FORM + ", with any % in the login as %25", e);
    }
    if (!url.mountpoint().isEmpty()) {
      throw new BadInputException("a proxy's address has no path, and no script is read; " + FORM);
    }
    return new HttpProxy(url.server().host(), url.server().port(), url.server().credentials());
  }

  /** Returns the Proxy-Authorization header with its line end, or nothing without credentials. */
  String authorization() {
    return credentials == null ? "" : "Proxy-Authorization: " + credentials.basic() + "\r\n";
  }

  /** Explains a 407 answer from the values of its Proxy-Authenticate headers. */
  public String loginRefusal(List<String> challenges) {
    AuthenticationChallenges offered = new AuthenticationChallenges();
    challenges.forEach(value -> offered.header("Proxy-Authenticate: " + value));
    return this + offered.refusal(credentials != null, 407);
  }

  LinkFailure refusedLogin(int code, AuthenticationChallenges challenges) {
    return new LinkFailure(
        LinkState.UNAUTHORIZED, this + challenges.refusal(credentials != null, code));
  }

  /** Such as {@code the proxy proxy.example.org:3128}. */
  @Override
  public String toString() {
    return "the proxy " + Server.authority(host, port);
  }
}
