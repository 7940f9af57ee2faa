package io.epochwatch.events;

import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka deserializer of {@link GnssEvent}s. It never throws, because a consumer cannot get past
 * a record whose deserializer does. A value that is no event at all gives null, as a tombstone
 * does. To learn what is wrong with such a value, pass it to {@link GnssEvent#parse}.
 */
public final class GnssEventDeserializer implements Deserializer<GnssEvent> {
  /** Reads one value outside a consumer. Returns null unless the bytes are an event. */
  public static @Nullable GnssEvent read(byte @Nullable [] value) {
    try {
      return value == null ? null : GnssEvent.parse(new String(value, StandardCharsets.UTF_8));
    } catch (IllegalArgumentException notAnEvent) {
      return null;
    }
  }

  @Override
  public @Nullable GnssEvent deserialize(String topic, byte @Nullable [] value) {
    return read(value);
  }
}
