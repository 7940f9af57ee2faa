package io.epochwatch.process;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * The first Kafka Streams stage, which checks each station by itself. Its topology reads {@code
 * gnss.epochs}, passes every record to a {@link StationProcessor} with one state store, and writes
 * events, statuses, history and dead letters. For the two stages that compare stations, it also
 * writes each station's symptoms (evidence) and samples of its carrier phases (phase snapshots).
 */
public final class StationStage {
  static final String EVENTS = "events";
  static final String STATUS = "status";
  static final String HISTORY = "history";
  static final String EVIDENCE = "evidence";
  static final String PHASES = "phases";
  static final String DEAD_LETTERS = "dead-letters";

  private static final String SOURCE = "epochs";
  private static final String CHECK = "check";

  private StationStage() {}

  /** Starts the stage, with one thread for each core or partition, whichever are fewer. */
  public static StreamProcessor start(
      KafkaSettings kafka,
      Path stateDirectory,
      @Nullable String instanceId,
      MeterRegistry registry,
      Consumer<UnavailableException> onFailure)
      throws IOException {
    ProcessMeters meters = new ProcessMeters(registry);
    LegacyHealthReader earlier = new LegacyHealthReader(kafka);
    Topology topology =
        topology(kafka, () -> new StationProcessor(meters, JournaledEngine::check, earlier::of));
    int threads =
        Math.min(
            Objects.requireNonNullElse(kafka.partitions(), 1),
            Runtime.getRuntime().availableProcessors());
    StreamProcessor.Job job =
        new StreamProcessor.Job(
            StreamsApplication.STATIONS,
            topology,
            Map.of(
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                threads,
                StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                CommitScheduler.FALLBACK_INTERVAL.toMillis()));
    return new StreamProcessor(kafka, job, stateDirectory, instanceId, onFailure);
  }

  static Topology topology(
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
        .addSink(PHASES, kafka.name(Topic.PHASES), key, value, CHECK)
        .addSink(DEAD_LETTERS, kafka.name(Topic.DEAD_LETTERS), key, value, CHECK);
  }
}
