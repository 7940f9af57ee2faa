package io.epochwatch.failure;

import org.jspecify.annotations.Nullable;

/**
 * Something that the work needs has failed, such as Kafka or the disk. The user's input may be
 * fine.
 */
public final class UnavailableException extends ExplainedException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
