package io.epochwatch.rinex.line;

import io.epochwatch.failure.BadInputException;

/**
 * Thrown when a line of a RINEX file cannot be read. It carries the line number and the reason. The
 * records that the reader returned before it remain valid.
 */
public final class RinexException extends BadInputException {
  private static final long serialVersionUID = 1L;

  private final long line;
  private final String reason;

  private final boolean otherKind;

  public RinexException(long line, String reason) {
    this(line, reason, false);
  }

  public RinexException(long line, String reason, boolean otherKind) {
    super("line " + line + ": " + reason);
    this.line = line;
    this.reason = reason;
    this.otherKind = otherKind;
  }

  /** Counted from 1, in the text after decompression. */
  public long line() {
    return line;
  }

  /** Whether the file is valid RINEX of a kind that is not read, such as weather data. */
  public boolean isOtherKind() {
    return otherKind;
  }

  public String reason() {
    return reason;
  }
}
