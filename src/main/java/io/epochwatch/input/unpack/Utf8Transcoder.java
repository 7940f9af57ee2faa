package io.epochwatch.input.unpack;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * An input stream that converts UTF-16 or UTF-32 text to UTF-8. It lets the byte-based RINEX and
 * SP3 readers read a file that an editor saved in one of those encodings.
 */
final class Utf8Transcoder extends BlockStream {
  private final Reader text;
  private final char[] characters = new char[8192];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  Utf8Transcoder(InputStream source, Charset charset) {
    text = new InputStreamReader(source, charset);
  }

  /**
   * The UTF-16 or UTF-32 encoding in which these first bytes are ASCII text; null if there is none.
   */
  static @Nullable Charset charsetOf(byte[] head) {
    if (head.length < 16 || (head[4] != 0 && head[5] != 0)) {
      return null;
    }
    Charset[] candidates = {
      UTF_16LE, UTF_16BE, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE")
    };
    for (Charset charset : candidates) {
      if (new String(head, 0, 16, charset).matches("\\x{feff}?[\\s -~]+")) {
        return charset;
      }
    }
    return null;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!encoded.hasRemaining()) {
      int count = text.read(characters);
      if (count < 0) {
        return -1;
      }
      encoded = UTF_8.encode(CharBuffer.wrap(characters, 0, count));
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(bytes, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
