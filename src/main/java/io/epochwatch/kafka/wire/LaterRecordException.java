package io.epochwatch.kafka.wire;

import org.apache.kafka.common.errors.SerializationException;

/** A record that is sound, but has a format or a kind that only a later release knows. */
public final class LaterRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  LaterRecordException(String message) {
    super(message);
  }
}
