package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;

/**
 * A user name and password for HTTP Basic authentication at a caster or a proxy. Its {@link
 * #toString} shows neither, so it is safe in logs.
 */
public record Credentials(String user, String password) {
  /** The value of the Authorization header (RFC 7617). */
  public String basic() {
    return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  /** Hides the user as well: some services take a token in its place. */
  @Override
  public String toString() {
    return "***";
  }
}
