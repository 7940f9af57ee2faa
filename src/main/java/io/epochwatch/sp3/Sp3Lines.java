package io.epochwatch.sp3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/**
 * Reads an SP3 file line by line for {@link Sp3File}, and extracts its fixed-width fields. Lines
 * are trimmed and converted to upper case, and blank ones are skipped. Columns count from zero.
 */
final class Sp3Lines {
  /** The format's lines have 80 characters; some comments are longer. */
  private static final int MAX_LINE_BYTES = 1_024;

  /** UTF-8's byte-order mark, read a byte at a time. */
  private static final String BYTE_ORDER_MARK = new String("\ufeff".getBytes(UTF_8), ISO_8859_1);

  private static final String NO_BREAK_SPACE = new String("\u00a0".getBytes(UTF_8), ISO_8859_1);

  private final InputStream in;
  private final byte[] block = new byte[1 << 14];
  private final byte[] line = new byte[MAX_LINE_BYTES];
  private int position;
  private int limit;
  private int previous;
  private long number;
  private String text = "";

  Sp3Lines(InputStream in) {
    this.in = in;
  }

  /**
   * Removes a byte-order mark, and replaces the no-break spaces of text copied from a web page with
   * blanks.
   */
  static String plain(String text) {
    return (text.startsWith(BYTE_ORDER_MARK) ? text.substring(BYTE_ORDER_MARK.length()) : text)
        .replace(NO_BREAK_SPACE, " ");
  }

  /** Moves to the next line that is not blank; false at the end. */
  boolean next() throws IOException {
    while (true) {
      int next = read();
      next = previous == '\r' && next == '\n' ? read() : next;
      if (next < 0) {
        return false;
      }
      number++;
      int length = 0;
      for (; next >= 0 && next != '\n' && next != '\r'; next = read()) {
        if (length == MAX_LINE_BYTES) {
          throw new IOException(
              "the line is longer than the limit of " + MAX_LINE_BYTES + " bytes");
        }
        line[length++] = (byte) next;
      }
      previous = next;
      // Trimming also takes the Ctrl-Z or the zeros in which some files end.
      text = plain(new String(line, 0, length, ISO_8859_1)).trim().toUpperCase(Locale.ROOT);
      if (!text.isEmpty()) {
        return true;
      }
    }
  }

  /** Counted from 1. */
  long number() {
    return number;
  }

  String text() {
    return text;
  }

  boolean startsWith(String start) {
    return text.startsWith(start);
  }

  char at(int column) {
    return column < text.length() ? text.charAt(column) : ' ';
  }

  String field(int from, int to) {
    return text.substring(Math.min(from, text.length()), Math.min(to, text.length())).strip();
  }

  /**
   * Parses a number. It must end in its field's last column, so that a cut or shifted value is
   * detected.
   */
  double decimal(int from, int to) {
    if (at(to - 1) == ' ') {
      throw new BadInputException(
          "the value " + quote(from, to) + " is cut short or out of its columns");
    }
    String field = field(from, to);
    try {
      // Java would also take a word such as INFINITY, and a last letter D or F.
      if (!Character.isDigit(at(to - 1))) {
        throw new NumberFormatException(field);
      }
      return Double.parseDouble(field);
    } catch (NumberFormatException e) {
      throw new BadInputException(quote(from, to) + " is not a number", e);
    }
  }

  /** Some columns for a message, safe to print on a terminal. */
  String quote(int from, int to) {
    return "'" + Text.printable(field(from, to)) + "'";
  }

  private int read() throws IOException {
    while (position == limit) {
      limit = in.read(block);
      position = 0;
    }
    return limit < 0 ? -1 : block[position++] & 0xff;
  }
}
