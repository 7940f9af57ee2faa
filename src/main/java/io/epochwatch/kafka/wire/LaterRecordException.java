package io.epochwatch.kafka.wire;

import org.apache.kafka.common.errors.SerializationException;

/**
 * Thrown for a Kafka record that is not damaged, but has a format or a kind that only a later
 * release of Epochwatch can read.
 */
public final class LaterRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  LaterRecordException(String message) {
    super(message);
  }
}
