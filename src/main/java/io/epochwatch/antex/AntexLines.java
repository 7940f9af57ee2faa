package io.epochwatch.antex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Reads an ANTEX file line by line, in upper case and without its blank lines. Most lines have 60
 * columns of values and then a label. Columns count from zero.
 */
final class AntexLines {
  /** A row of variations has eight columns for each zenith angle. */
  private static final int MAX_LINE_BYTES = 8_192;

  private static final int LABEL_COLUMN = 60;
  private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)");

  private final InputStream in;
  private final byte[] block = new byte[1 << 14];
  private final byte[] line = new byte[MAX_LINE_BYTES];
  private int position;
  private int limit;
  private int lastLineEnd;
  private long number;
  private String text = "";

  AntexLines(InputStream in) {
    this.in = in;
  }

  /** Moves to the next line that is not blank; false at the end. */
  boolean next() throws IOException {
    do {
      int next = read();
      if (lastLineEnd == '\r' && next == '\n') {
        next = read();
      }
      if (next < 0) {
        return false;
      }
      number++;
      int length = 0;
      boolean ascii = true;
      for (; next >= 0 && next != '\n' && next != '\r'; next = read()) {
        if (length == MAX_LINE_BYTES) {
          throw error("the line is longer than the limit of " + MAX_LINE_BYTES + " bytes");
        }
        ascii &= next < 0x80;
        line[length++] = (byte) next;
      }
      lastLineEnd = next;
      text = ascii ? new String(line, 0, length, ISO_8859_1) : decode(length);
    } while (text.chars().allMatch(character -> character <= ' '));
    return true;
  }

  /** Text that was copied from a web page has no-break spaces, and joined files have marks. */
  private String decode(int length) {
    String decoded = new String(line, 0, length, UTF_8);
    return (decoded.contains("\ufffd") ? new String(line, 0, length, ISO_8859_1) : decoded)
        .replace('\u00a0', ' ')
        .replace("\ufeff", "");
  }

  String label() {
    return field(LABEL_COLUMN, text.length());
  }

  String field(int from, int to) {
    int end = Math.min(to, text.length());
    return text.substring(Math.min(from, end), end).strip().toUpperCase(Locale.ROOT);
  }

  /** A number must end in its field's last column, so that a cut or shifted one is noticed. */
  double decimal(int from, int to) {
    String field = field(from, to);
    if (!DECIMAL.matcher(field).matches() || field(to - 1, to).isEmpty()) {
      throw error(
          "columns %d to %d should hold a number that ends in the last, but hold '%s'"
              .formatted(from + 1, to, Text.printable(field)));
    }
    return Double.parseDouble(field);
  }

  BadInputException error(String message) {
    return new BadInputException("line " + Math.max(1, number) + ": " + message);
  }

  private int read() throws IOException {
    while (position == limit) {
      limit = in.read(block);
      position = 0;
    }
    return limit < 0 ? -1 : block[position++] & 0xff;
  }
}
