package io.epochwatch.rinex.line;

import java.io.IOException;
import java.io.InputStream;

/**
 * Splits a stream of RINEX text into lines, which may end in LF, CR LF or CR. It allocates nothing
 * for a line: {@link #next} points the same {@link Line} object at the next part of its buffer.
 */
public final class LineReader {
  /** Holds the 999 types that RINEX 3 can declare, at 16 columns each. */
  public static final int MAX_LINE_BYTES = 16_384;

  private final InputStream in;
  private final byte[] buffer = new byte[4 * MAX_LINE_BYTES];
  private final Line line = new Line();
  private int position;
  private int limit;
  private boolean exhausted;
  private boolean terminated = true;
  private boolean repeat;
  private boolean hasLine;

  public LineReader(InputStream in) {
    this.in = in;
    line.bytes = buffer;
  }

  /** The same object for every line. */
  public Line line() {
    return line;
  }

  /** Moves to the next line; false at the end. */
  public boolean next() {
    if (repeat) {
      repeat = false;
      return true;
    }
    hasLine = false;
    int end = endOfLine(position);
    // Two more bytes are needed to tell CR from CR LF and CR CR LF.
    if (end + 2 >= limit && (end == limit || buffer[end] != '\n')) {
      end = refill(end);
      if (position == limit) {
        return false;
      }
    }
    if (end - position > MAX_LINE_BYTES) {
      throw tooLong();
    }
    line.start = position;
    line.end = end;
    line.number++;
    hasLine = true;
    terminated = end < limit;
    position = terminated && buffer[end] == '\n' ? end + 1 : pastReturn(end);
    return true;
  }

  public boolean nextNotBlank() {
    while (next()) {
      if (!line.isBlank()) {
        return true;
      }
    }
    return false;
  }

  /** False after the last line, and after a failure that ends the reading. */
  public boolean hasLine() {
    return hasLine;
  }

  /** Makes {@link #next} give the present line again. */
  public void pushBack() {
    repeat = true;
  }

  /** False for a last line with no line end, which may have been cut. */
  public boolean isTerminated() {
    return terminated;
  }

  private int endOfLine(int from) {
    byte[] bytes = buffer;
    int stop = limit;
    for (int at = from; at < stop; at++) {
      if (bytes[at] <= '\r' && (bytes[at] == '\n' || bytes[at] == '\r')) {
        return at;
      }
    }
    return stop;
  }

  /**
   * Returns the position after a line end that begins with CR. That includes CR CR LF, which
   * results from transferring a CR LF file in text mode.
   */
  private int pastReturn(int end) {
    if (end + 1 < limit && buffer[end + 1] == '\n') {
      return end + 2;
    }
    boolean doubled = end + 2 < limit && buffer[end + 1] == '\r' && buffer[end + 2] == '\n';
    return doubled ? end + 3 : Math.min(end + 1, limit);
  }

  /** Reads on until the line's end is in the buffer, and returns that end. */
  private int refill(int searched) {
    int end = searched - position;
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    while (!exhausted && end + 2 >= limit && (end == limit || buffer[end] != '\n')) {
      if (end > MAX_LINE_BYTES) {
        throw tooLong();
      }
      try {
        int count = in.read(buffer, limit, buffer.length - limit);
        exhausted = count < 0;
        limit += Math.max(count, 0);
      } catch (IOException e) {
        throw fatal(String.valueOf(e.getMessage()));
      }
      end = endOfLine(end);
    }
    return end;
  }

  private RinexException tooLong() {
    return fatal("the line is longer than the limit of " + MAX_LINE_BYTES + " bytes");
  }

  private RinexException fatal(String reason) {
    exhausted = true;
    position = limit;
    return new RinexException(line.number + 1, reason);
  }
}
