package io.epochwatch.ntrip;

import java.nio.ByteBuffer;
import java.util.Locale;

/**
 * Checks the first bytes of a caster's response body, to catch a sourcetable or a web page that was
 * sent with status 200 in place of the requested stream. It throws a {@link LinkFailure} for
 * either.
 */
final class BodySniffer {
  private static final int LENGTH = 5;

  private final StringBuilder start = new StringBuilder();

  /** Looks at the body's first bytes, without consuming them. */
  void check(ByteBuffer bytes) {
    for (int at = bytes.position(); at < bytes.limit() && start.length() < LENGTH; at++) {
      char next = (char) (bytes.get(at) & 0xff);
      if (!start.isEmpty() || !Character.isWhitespace(next)) {
        start.append(next);
      }
      switch (start.toString().toUpperCase(Locale.ROOT)) {
        case "STR;", "CAS;", "NET;", "ENDSO" ->
            throw ResponseHeadDecoder.sourcetableInPlaceOfStream();
        case "<!DOC", "<HTML" -> throw LinkFailure.badResponse("the answer is a web page");
        default -> {}
      }
    }
  }
}
