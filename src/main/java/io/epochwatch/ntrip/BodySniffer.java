package io.epochwatch.ntrip;

import java.nio.ByteBuffer;
import java.util.Locale;

/** Notices a sourcetable or a web page that comes with status 200 and passes for a stream. */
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
