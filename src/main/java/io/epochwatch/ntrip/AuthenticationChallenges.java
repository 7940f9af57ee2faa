package io.epochwatch.ntrip;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Collects the authentication schemes that a caster or proxy offers in a 401 or 407 response (RFC
 * 9110, 11.6 and 11.7). With them, the error message can tell a wrong password from a server that
 * does not accept Basic authentication, the only scheme that this client supports.
 */
final class AuthenticationChallenges {

  /**
   * Only these schemes are named in messages, since the server's own text may contain the login.
   */
  private static final List<String> OTHERS = List.of("Digest", "NTLM", "Negotiate", "Bearer");

  private static final Pattern HEADER = Pattern.compile("(?is)(?:www|proxy)-authenticate\\s*:(.*)");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private boolean basic;
  private String other = "";

  /** Reads one header line of the response, and ignores it unless it is a challenge. */
  void header(String line) {
    Matcher header = HEADER.matcher(line);
    if (!header.matches()) {
      return;
    }
    for (String part : QUOTED.matcher(header.group(1)).replaceAll("").split(",", -1)) {
      String scheme = part.strip().split("\\s", 2)[0];
      basic |= scheme.equalsIgnoreCase("Basic");
      if (other.isEmpty()) {
        other = OTHERS.stream().filter(scheme::equalsIgnoreCase).findFirst().orElse("");
      }
    }
  }

  /** Returns the rest of a sentence that begins with the server's name and explains the refusal. */
  String refusal(boolean loginWasSent, int code) {
    if (!basic && !other.isEmpty()) {
      return " asks for " + other + " authentication (" + code + "), and only Basic is supported";
    }
    return (loginWasSent
            ? " refused the user name or password ("
            : " asks for a user name and password (")
        + code
        + ")";
  }
}
