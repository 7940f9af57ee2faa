package io.epochwatch.ntrip;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of login that a caster or a proxy offers in a refusal (RFC 9110, 11.6 and 11.7). */
final class AuthenticationChallenges {

  /** Only these are named, since a server's own words may repeat the login. */
  private static final List<String> OTHERS = List.of("Digest", "NTLM", "Negotiate", "Bearer");

  private static final Pattern HEADER = Pattern.compile("(?is)(?:www|proxy)-authenticate\\s*:(.*)");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private boolean basic;
  private String other = "";

  /** Takes any line of the refusal's head. */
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

  /** What the server did, to follow its name. */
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
