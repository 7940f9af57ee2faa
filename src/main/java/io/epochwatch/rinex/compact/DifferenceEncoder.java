package io.epochwatch.rinex.compact;

/**
 * Encodes the successive values of one observation type of one satellite for a Compact RINEX
 * (Hatanaka) file. The first value is written whole, as {@code 3&value}. The next ones are written
 * as the first, the second and from then on the third difference in time. A missing value starts
 * the sequence again.
 */
final class DifferenceEncoder {
  private static final int ORDER = 3;
  private static final int CLOSED = -1;

  /**
   * A larger difference starts a new arc. It would be no shorter than the value, and the format's
   * own decoder could not hold it.
   */
  private static final long LARGEST_DIFFERENCE = 10_000_000_000L;

  private final long[] last = new long[ORDER + 1];
  private final boolean bounded;
  private int order = CLOSED;

  /**
   * Pass true for an observation, to apply {@link #LARGEST_DIFFERENCE}, and false for a clock
   * offset.
   */
  DifferenceEncoder(boolean bounded) {
    this.bounded = bounded;
  }

  /** Writes the field for a fixed-point number in these columns; nothing if they are blank. */
  void write(CharSequence line, int from, int to, StringBuilder out) {
    long value = 0;
    boolean negative = false;
    boolean blank = true;
    for (int column = from; column < Math.min(to, line.length()); column++) {
      char c = line.charAt(column);
      negative |= c == '-';
      if (c >= '0' && c <= '9') {
        value = 10 * value + c - '0';
        blank = false;
      }
    }
    if (blank) {
      order = CLOSED;
    } else {
      write(negative ? -value : value, out);
    }
  }

  private void write(long value, StringBuilder out) {
    order = Math.min(ORDER, order + 1);
    long difference = value;
    for (int each = 0; each < order; each++) {
      long next = difference - last[each];
      last[each] = difference;
      difference = next;
    }
    if (bounded && Math.abs(difference) > LARGEST_DIFFERENCE) {
      order = 0;
      difference = value;
    }
    last[order] = difference;
    out.append(order == 0 ? ORDER + "&" : "").append(difference);
  }
}
