package io.epochwatch.process;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;

/** The whole topology: one processor, one store, five outputs. */
final class StationStage {
  static final String EVENTS = "events";
  static final String STATUS = "status";
  static final String HISTORY = "history";
  static final String EVIDENCE = "evidence";
  static final String DEAD_LETTERS = "dead-letters";

  private static final String SOURCE = "epochs";
  private static final String CHECK = "check";

  private StationStage() {}

  static Topology build(
      KafkaSettings kafka, ProcessorSupplier<String, byte[], String, byte[]> check) {
    Serializer<String> key = new StringSerializer();
    Serializer<byte[]> value = new ByteArraySerializer();
    return new Topology()
        .addSource(
            SOURCE, new StringDeserializer(), new ByteArrayDeserializer(), kafka.name(Topic.EPOCHS))
        .addProcessor(CHECK, check, SOURCE)
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(Topic.STATE_STORE),
                Serdes.ByteArray(),
                Serdes.ByteArray()),
            CHECK)
        .addSink(EVENTS, kafka.name(Topic.EVENTS), key, value, CHECK)
        .addSink(STATUS, kafka.name(Topic.STATUS), key, value, CHECK)
        .addSink(HISTORY, kafka.name(Topic.HISTORY), key, value, CHECK)
        .addSink(EVIDENCE, kafka.name(Topic.EVIDENCE), key, value, CHECK)
        .addSink(DEAD_LETTERS, kafka.name(Topic.DEAD_LETTERS), key, value, CHECK);
  }
}
