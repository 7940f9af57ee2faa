package io.epochwatch.events;

import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka serializer of {@link GnssEvent}s. It writes an event's {@link GnssEvent#json original
 * text}, so an event that you pass on keeps its id and the fields that this library does not know.
 */
public final class GnssEventSerializer implements Serializer<GnssEvent> {
  @Override
  public byte @Nullable [] serialize(String topic, @Nullable GnssEvent event) {
    return event == null ? null : event.json().getBytes(StandardCharsets.UTF_8);
  }
}
