package io.epochwatch.events;

import org.apache.kafka.common.serialization.Serdes;

/** The serializer and the deserializer of {@link GnssEvent}s as a pair, for Kafka Streams. */
public final class GnssEventSerde extends Serdes.WrapperSerde<GnssEvent> {
  public GnssEventSerde() {
    super(new GnssEventSerializer(), new GnssEventDeserializer());
  }
}
