package io.epochwatch.failure;

/** A later release has stored this. It is not damaged, so it must be left as it is. */
public final class LaterFormatException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public LaterFormatException(String message) {
    super(message);
  }
}
