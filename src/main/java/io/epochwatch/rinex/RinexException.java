package io.epochwatch.rinex;

import io.epochwatch.gnss.BadInputException;

/** A line that cannot be read. All that the reader gave before it is sound. */
public final class RinexException extends BadInputException {
  private static final long serialVersionUID = 1L;

  private final long line;
  private final String reason;

  RinexException(long line, String reason) {
    super("line " + line + ": " + reason);
    this.line = line;
    this.reason = reason;
  }

  /** Counted from 1, in the text after decompression. */
  public long line() {
    return line;
  }

  public String reason() {
    return reason;
  }
}
