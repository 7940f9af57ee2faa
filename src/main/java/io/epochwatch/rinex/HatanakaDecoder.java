package io.epochwatch.rinex;

import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.RinexException;
import java.util.Arrays;

/**
 * Decodes one satellite's lines of a Compact RINEX (Hatanaka) file back to observation values.
 *
 * <p>The format stores each observation type as an arc, which is a run of consecutive epochs. The
 * field {@code 3&v} starts an arc of order 3 with the value v. The next fields hold the first, the
 * second and from then on the third difference in time, and an empty field ends the arc. Values are
 * recovered by summing: {@code d[k](t) = d[k](t-1) + d[k+1](t)}, where {@code d[0]} is the value.
 */
final class HatanakaDecoder {
  /** The format writes the order as one digit. */
  private static final int MAX_ORDER = 9;

  /** Any number of this many digits fits in a long. */
  private static final int MAX_DIGITS = 18;

  private static final byte CLOSED = -1;

  /** The largest magnitude that F14.3 can hold, in thousandths. */
  private static final long MAX_VALUE = 9_999_999_999_999L;

  /** Each column's value at the latest epoch; zero where absent. */
  final long[] thousandths;

  /** Each column's loss-of-lock and strength characters. */
  final byte[] digits;

  private final String name;
  private final boolean version1;
  private final long[] differences;
  private final byte[] orders;
  private final byte[] arcOrders;
  private long lastEpochNumber = -1;

  HatanakaDecoder(String name, int columns, boolean version1) {
    this.name = name;
    this.version1 = version1;
    thousandths = new long[columns];
    digits = new byte[2 * columns];
    differences = new long[columns * (MAX_ORDER + 1)];
    orders = new byte[columns];
    arcOrders = new byte[columns];
    Arrays.fill(orders, CLOSED);
  }

  /** Applies a text difference: a blank keeps the old character, an ampersand blanks it. */
  static void applyChanges(byte[] changes, int from, int to, byte[] text) {
    for (int i = 0; i < Math.min(to - from, text.length); i++) {
      byte change = changes[from + i];
      if (change != ' ') {
        text[i] = change == '&' ? (byte) ' ' : change;
      }
    }
  }

  int openArcs() {
    int count = 0;
    for (byte order : orders) {
      count += order == CLOSED ? 0 : 1;
    }
    return count;
  }

  /**
   * Reads the satellite's line of the epoch with this serial number. Returns false if the line has
   * more fields than there are types; its flags cannot be found then.
   */
  boolean decode(Line line, long epochNumber) {
    if (epochNumber != lastEpochNumber + 1) {
      Arrays.fill(orders, CLOSED);
      Arrays.fill(digits, (byte) ' ');
    }
    lastEpochNumber = epochNumber;
    int at = line.start;
    for (int column = 0; column < orders.length; column++, at++) {
      if (at < line.end && line.bytes[at] != ' ') {
        at = readField(line, at, column);
      } else {
        close(column);
      }
    }
    if (!line.isBlank(at - line.start + digits.length, line.length())) {
      Arrays.fill(digits, (byte) ' ');
      return false;
    }
    applyChanges(line.bytes, at, line.end, digits);
    return true;
  }

  private void close(int column) {
    orders[column] = CLOSED;
    thousandths[column] = 0;
    // In version 1 the flags of an absent value become blank, although the file does not mark that.
    if (version1) {
      digits[2 * column] = ' ';
      digits[2 * column + 1] = ' ';
    }
  }

  /** Returns the position just past the field. */
  private int readField(Line line, int from, int column) {
    byte[] bytes = line.bytes;
    int end = line.end;
    boolean opens = from + 1 < end && bytes[from + 1] == '&';
    int at = opens ? from + 2 : from;
    boolean negative = at < end && bytes[at] == '-';
    int first = negative ? at + 1 : at;
    long value = 0;
    int faults = 0;
    for (at = first; at < end && bytes[at] != ' '; at++) {
      int digit = bytes[at] - '0';
      faults |= digit | (9 - digit);
      value = value * 10 + digit;
    }
    if (faults < 0 || at == first || at - first > MAX_DIGITS) {
      throw damage(line, from, "is not a Hatanaka field");
    }
    if (opens) {
      open(line, from, column);
    } else if (orders[column] == CLOSED) {
      throw damage(line, from, "continues an arc that never began");
    } else if (orders[column] < arcOrders[column]) {
      orders[column]++;
    }
    thousandths[column] = sum(column, negative ? -value : value);
    if (Math.abs(thousandths[column]) > MAX_VALUE) {
      throw damage(line, from, "gives a value too large for RINEX");
    }
    return at;
  }

  private void open(Line line, int from, int column) {
    int order = line.bytes[from] - '0';
    if (order < 0 || order > MAX_ORDER) {
      throw damage(line, from, "is not a Hatanaka field");
    }
    arcOrders[column] = (byte) order;
    orders[column] = 0;
  }

  /** Adds each order's difference to the order below, down to the value itself. */
  private long sum(int column, long highest) {
    int base = column * (MAX_ORDER + 1);
    long value = highest;
    differences[base + orders[column]] = value;
    for (int at = base + orders[column] - 1; at >= base; at--) {
      value += differences[at];
      differences[at] = value;
    }
    return value;
  }

  private RinexException damage(Line line, int from, String what) {
    int start = from - line.start;
    int end = start;
    while (line.at(end) != ' ') {
      end++;
    }
    return line.damage(line.quote(start, end) + " of " + name + " " + what);
  }
}
