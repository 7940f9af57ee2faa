package io.epochwatch.failure;

/**
 * Stored data has a newer format than this release can read. It is not damaged, so it must be left
 * as it is.
 */
public final class LaterFormatException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public LaterFormatException(String message) {
    super(message);
  }
}
