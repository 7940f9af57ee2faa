package io.epochwatch.failure;

/** Something that the user gave cannot be used. */
public class BadInputException extends ExplainedException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message, null);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
