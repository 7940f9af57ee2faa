package io.epochwatch.failure;

/**
 * Input from the user cannot be used: a file, an option or the configuration. The message says
 * where and why.
 */
public class BadInputException extends ExplainedException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message, null);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
