package io.epochwatch.rinex.line;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * A view of one line of a RINEX file, with parsers for its fixed-width FORTRAN fields (I, F, E and
 * D). For speed the fields are parsed straight from the reader's byte buffer, and one instance is
 * reused for all lines.
 *
 * <p>Columns count from zero. Columns past the end of the line read as blanks, since many programs
 * omit trailing blanks.
 */
public final class Line {
  /** The width of an observation's value, F14.3. */
  public static final int VALUE_WIDTH = 14;

  private static final int POINT_COLUMN = 10;
  private static final int MAX_DIGITS = 18;
  private static final int MAX_QUOTED = 40;

  /** The powers of ten that a double represents exactly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  public byte[] bytes = new byte[0];
  public int start;
  public int end;
  public long number;

  public int length() {
    return end - start;
  }

  public char at(int column) {
    return start + column < end ? (char) (bytes[start + column] & 0xff) : ' ';
  }

  public boolean isBlank() {
    return isBlank(0, length());
  }

  /** Control characters count as blank: files end in Ctrl-Z or are padded with zeros. */
  public boolean isBlank(int from, int to) {
    for (int column = from; column < to; column++) {
      if (at(column) > ' ') {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the line has only digits, blanks, points and minus signs, like RINEX 2 observations.
   */
  public boolean holdsOnlyNumbers() {
    return text().chars().allMatch(c -> Character.isDigit(c) || c == ' ' || c == '.' || c == '-');
  }

  /** The line, one character a byte. */
  public String text() {
    return new String(bytes, start, length(), ISO_8859_1);
  }

  /**
   * Parses an unsigned integer (FORTRAN I format). Returns zero if it is blank, and -1 if it is no
   * number.
   */
  public int integer(int from, int to) {
    int value = 0;
    for (int column = from; column < to; column++) {
      char c = at(column);
      if (c >= '0' && c <= '9') {
        value = value * 10 + c - '0';
      } else if (c != ' ') {
        return -1;
      }
    }
    return value;
  }

  /** Parses an observation value (F14.3) into thousandths. Returns zero if it is blank. */
  public long thousandths(int column) {
    byte[] text = bytes;
    int at = start + column;
    int stop = at + VALUE_WIDTH;
    if (stop > end || text[at + POINT_COLUMN] != '.') {
      return irregularThousandths(column);
    }
    int point = at + POINT_COLUMN;
    while (text[at] == ' ') {
      at++;
    }
    boolean negative = text[at] == '-';
    long value = 0;
    int faults = 0;
    for (at += negative ? 1 : 0; at < point; at++) {
      int digit = text[at] - '0';
      faults |= digit | (9 - digit);
      value = value * 10 + digit;
    }
    int tenths = text[point + 1] - '0';
    int hundredths = text[point + 2] - '0';
    int last = text[point + 3] - '0';
    if ((faults | tenths | (9 - tenths) | hundredths | (9 - hundredths) | last | (9 - last)) < 0) {
      return irregularThousandths(column);
    }
    value = value * 1000 + tenths * 100L + hundredths * 10L + last;
    return negative ? -value : value;
  }

  private long irregularThousandths(int column) {
    int to = column + VALUE_WIDTH;
    // FORTRAN fills a field with stars when the value does not fit.
    if (isBlank(column, Math.min(to, length())) || at(column) == '*') {
      return 0;
    }
    if (at(to - 1) == ' ') {
      throw damage("the value " + quote(column, to) + " is cut short or out of its columns");
    }
    return Math.round(real(column, to) * 1000);
  }

  /** Parses a decimal number (FORTRAN F, E or D format). Returns zero if it is blank. */
  public double real(int from, int to) {
    int at = start + from;
    int stop = Math.min(start + to, end);
    while (at < stop && bytes[at] == ' ') {
      at++;
    }
    while (at < stop && bytes[stop - 1] == ' ') {
      stop--;
    }
    double value = at < stop ? parseReal(at, stop) : 0;
    if (!Double.isFinite(value)) {
      throw damage(quote(from, to) + " is not a number");
    }
    return value;
  }

  private double parseReal(int first, int stop) {
    boolean negative = bytes[first] == '-';
    int at = negative || bytes[first] == '+' ? first + 1 : first;
    long mantissa = 0;
    int digits = 0;
    int whole = -1;
    for (; at < stop; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[at] == '.' && whole < 0) {
        whole = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || digits > MAX_DIGITS) {
      return Double.NaN;
    }
    return withExponent(negative ? -mantissa : mantissa, whole < 0 ? 0 : whole - digits, at, stop);
  }

  private double withExponent(long mantissa, int shift, int first, int stop) {
    if (first == stop) {
      return scaled(mantissa, shift);
    }
    // FORTRAN drops the letter before an exponent of three digits.
    int letter = bytes[first] | 0x20;
    int at = letter == 'd' || letter == 'e' ? first + 1 : first;
    boolean negative = at < stop && bytes[at] == '-';
    at += negative || (at < stop && bytes[at] == '+') ? 1 : 0;
    int exponent = at < stop && stop - at <= 3 ? integer(at - start, stop - start) : -1;
    if (at == first || exponent < 0) {
      return Double.NaN;
    }
    return scaled(mantissa, negative ? shift - exponent : shift + exponent);
  }

  private static double scaled(long mantissa, int exponent) {
    int most = POWERS_OF_TEN.length - 1;
    double value = (double) mantissa;
    int left = Math.abs(exponent);
    for (; left > most; left -= most) {
      value = exponent < 0 ? value / POWERS_OF_TEN[most] : value * POWERS_OF_TEN[most];
    }
    return exponent < 0 ? value / POWERS_OF_TEN[left] : value * POWERS_OF_TEN[left];
  }

  /** Some columns for a message, safe to print on a terminal. */
  public String quote(int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int column = from; column < Math.min(to, from + MAX_QUOTED); column++) {
      text.append(at(column) >= ' ' && at(column) <= '~' ? at(column) : '?');
    }
    return "'" + text.toString().strip() + "'";
  }

  /** Creates the exception for a fault on this line. */
  public RinexException damage(String reason) {
    return new RinexException(number, reason);
  }
}
