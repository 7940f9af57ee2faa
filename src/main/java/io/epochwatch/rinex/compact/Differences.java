package io.epochwatch.rinex.compact;

/** One column's arc: each value is written as its difference of up to the third order. */
final class Differences {
  private static final int ORDER = 3;
  private static final int CLOSED = -1;

  /**
   * Past this a difference is no shorter than the value, and the format's decoder cannot hold it.
   */
  private static final long LARGEST_DIFFERENCE = 10_000_000_000L;

  private final long[] last = new long[ORDER + 1];
  private final boolean bounded;
  private int order = CLOSED;

  /** An observation's differences are {@code bounded}, and a clock offset's are not. */
  Differences(boolean bounded) {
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
