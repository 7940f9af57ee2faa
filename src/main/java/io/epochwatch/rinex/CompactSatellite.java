package io.epochwatch.rinex;

import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.RinexException;
import java.util.Arrays;

/**
 * One satellite's arcs in a Hatanaka file. A field {@code 3&v} opens an arc of order 3 at the value
 * v; each later field is a difference of one order more, up to that order; an empty one ends it.
 */
final class CompactSatellite {
  private static final int MAX_ORDER = 9;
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
  private long lastSerial = -1;

  CompactSatellite(String name, int columns, boolean version1) {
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
  boolean decode(Line line, long serial) {
    if (serial != lastSerial + 1) {
      Arrays.fill(orders, CLOSED);
      Arrays.fill(digits, (byte) ' ');
    }
    lastSerial = serial;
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
    // Version 1 takes the flags of an absent value for blank without saying so.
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
