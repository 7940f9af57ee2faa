package io.epochwatch.failure;

import org.jspecify.annotations.Nullable;

/** The input may be sound, but something that the work needs fails: Kafka, or the disk. */
public final class UnavailableException extends ExplainedException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
