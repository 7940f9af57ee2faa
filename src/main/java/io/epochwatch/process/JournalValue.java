package io.epochwatch.process;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.LaterFormatException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One value in a Kafka Streams state store. The processors store an engine's state as a journal: a
 * snapshot, followed by the inputs that came after it. Each such value has a format byte, a 64-bit
 * sequence number, and a body. After a new snapshot, the inputs that preceded it stay in the store
 * until their keys are used again, and their sequence numbers show that they are out of date.
 */
@SuppressWarnings("ArrayRecordComponent")
record JournalValue(int format, long sequence, byte[] body) {
  private static final int HEADER_BYTES = 1 + Long.BYTES;

  byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put((byte) format)
        .putLong(sequence)
        .put(body)
        .array();
  }

  /**
   * @throws LaterFormatException if the value's format is above {@code latestFormat}
   * @throws BadInputException if it is damaged
   */
  static JournalValue parse(byte[] stored, int latestFormat) {
    JournalValue value = parseOrNull(stored, latestFormat);
    if (value == null) {
      throw new BadInputException("the stored state is damaged");
    }
    return value;
  }

  /** As {@link #parse}, but returns null for a damaged value. */
  static @Nullable JournalValue parseOrNull(byte[] stored, int latestFormat) {
    int format = stored.length == 0 ? 0 : stored[0] & 0xff;
    if (format > latestFormat) {
      throw new LaterFormatException(
          "the journal has format " + format + "; this release reads up to " + latestFormat);
    }
    if (format == 0 || stored.length < HEADER_BYTES) {
      return null;
    }
    return new JournalValue(
        format,
        ByteBuffer.wrap(stored).getLong(1),
        Arrays.copyOfRange(stored, HEADER_BYTES, stored.length));
  }
}
