package io.epochwatch.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads a file of settings, secrets or coordinates however an editor saved it: as UTF-8, UTF-16 or
 * UTF-32, with or without a byte-order mark, and with any line ends.
 */
public final class TextFile {
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char REPLACEMENT = 0xFFFD;
  private static final char DOS_END_OF_FILE = 0x1A;

  private TextFile() {}

  /**
   * Returns the text with LF line ends. Undecodable bytes become U+FFFD and are no error here,
   * since they are harmless in a comment.
   */
  public static String read(Path file, int maxBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder, not a file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(maxBytes + 1);
    }
    if (bytes.length > maxBytes) {
      throw new IOException(file + " is larger than the limit of " + (maxBytes >> 10) + " KiB");
    }
    return decode(bytes);
  }

  /** The same for bytes that are already read. */
  public static String decode(byte[] bytes) {
    return new String(bytes, charset(bytes))
        .replaceFirst("^" + BYTE_ORDER_MARK + "+", "")
        .replaceFirst(DOS_END_OF_FILE + "\\z", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  public static boolean hasUndecodable(String text) {
    return text.indexOf(REPLACEMENT) >= 0;
  }

  /**
   * Detects the encoding from the byte-order mark, or from the zero bytes of the first character
   * (YAML 1.2, section 5.2).
   */
  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (bytes.length >= 2 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE)) {
      return StandardCharsets.UTF_16BE;
    }
    if (bytes.length >= 2 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF)) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }
}
