package io.epochwatch.input.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Removes HTTP chunked transfer coding (RFC 9112, section 7.1) from a capture that was recorded
 * with the caster's HTTP framing left in. Where the framing breaks, as at a reconnection, bytes
 * pass unchanged until the next chunk begins.
 */
final class DechunkingStream extends BlockStream {
  private static final int MAX_HEAD_BYTES = 8192;
  private static final int MAX_SIZE_LINE_BYTES = 80;
  private static final int MAX_FIRST_CHUNK_BYTES = 1 << 20;
  private static final Pattern HEAD =
      Pattern.compile(
          "(?:ICY|HTTP/1\\.[01]) 200[ -~]*+\r?\n(?:[\\w-]++:[^\r\n]*+\r?\n)*+(?:\r?\n)?");
  private static final Pattern SIZE =
      Pattern.compile("(?:\r\n)?(\\p{XDigit}{1,7}) *(?:;[ -~]*)?\r\n");

  private final LookaheadStream source;
  private int left;

  DechunkingStream(LookaheadStream source) {
    this.source = source;
  }

  /** Skips a caster's response header, and returns whether there was one. */
  static boolean skipHead(LookaheadStream source) throws IOException {
    Matcher head = HEAD.matcher(text(source, MAX_HEAD_BYTES));
    return head.lookingAt() && source.readNBytes(head.end()).length > 0;
  }

  /** Whether the data begins with a size line and then a chunk of just that size. */
  static boolean isChunked(LookaheadStream source) throws IOException {
    Matcher size = SIZE.matcher(text(source, MAX_SIZE_LINE_BYTES));
    int bytes = size.lookingAt() ? Integer.parseInt(size.group(1), 16) : 0;
    if (bytes == 0 || bytes > MAX_FIRST_CHUNK_BYTES) {
      return false;
    }
    return text(source, size.end() + bytes + 2).startsWith("\r\n", size.end() + bytes);
  }

  private static String text(LookaheadStream source, int bytes) throws IOException {
    return new String(source.peek(bytes), ISO_8859_1);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (left == 0) {
      String next = text(source, MAX_SIZE_LINE_BYTES);
      Matcher size = SIZE.matcher(next);
      if (next.isEmpty() || next.equals("\r\n")) {
        return -1;
      } else if (size.lookingAt()) {
        left = Integer.parseInt(size.group(1), 16);
        source.skipNBytes(size.end());
      } else {
        int lineEnd = next.indexOf('\r', 1);
        left = lineEnd < 0 ? next.length() : lineEnd;
      }
    }
    int count = source.read(bytes, offset, Math.min(length, left));
    left -= Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
