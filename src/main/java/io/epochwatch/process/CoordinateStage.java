package io.epochwatch.process;

import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The third Kafka Streams stage, which checks the stations' coordinates against each other. It
 * reads their carrier phases, sampled every two minutes, in a single task. It writes each station's
 * measured position with its verdict, and a thinned time series of those. It is a Streams
 * application of its own, so that its failure stops neither the checks of the stations nor the
 * search for incidents.
 */
public final class CoordinateStage {
  static final String SOLUTIONS = "solutions";
  static final String SERIES = "series";

  private static final Logger LOG = LoggerFactory.getLogger(CoordinateStage.class);
  private static final String SOURCE = "phases";
  private static final String MEASURE = "measure";

  /**
   * Snapshots come in one burst every two minutes, so the clients sleep for most of the time. A
   * large network's window and checkpoint take seconds, and must fit into one transaction.
   */
  private static final Map<String, Object> TUNING =
      Map.of(
          StreamsConfig.POLL_MS_CONFIG, 500,
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5_000,
          ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 3_000,
          ProducerConfig.BATCH_SIZE_CONFIG, 64 << 10,
          ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 30_000);

  private CoordinateStage() {}

  /** Starts the stage. If it fails for good, that is logged and the process goes on without it. */
  public static StreamProcessor start(
      KafkaSettings kafka, Path stateDirectory, @Nullable String instanceId, MeterRegistry registry)
      throws IOException {
    CoordinateMeters meters = new CoordinateMeters(registry);
    StreamProcessor.Job job =
        new StreamProcessor.Job(
            StreamsApplication.COORDINATES,
            topology(kafka, () -> new CoordinateProcessor(meters)),
            TUNING);
    return new StreamProcessor(kafka, job, stateDirectory, instanceId, CoordinateStage::stopped);
  }

  static Topology topology(
      KafkaSettings kafka, ProcessorSupplier<String, byte[], String, byte[]> measure) {
    Serializer<String> key = new StringSerializer();
    Serializer<byte[]> value = new ByteArraySerializer();
    return new Topology()
        .addSource(
            SOURCE, new StringDeserializer(), new ByteArrayDeserializer(), kafka.name(Topic.PHASES))
        .addProcessor(MEASURE, measure, SOURCE)
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(Topic.BASELINE_STORE),
                Serdes.ByteArray(),
                Serdes.ByteArray()),
            MEASURE)
        .addSink(SOLUTIONS, kafka.name(Topic.COORDINATES), key, value, MEASURE)
        .addSink(SERIES, kafka.name(Topic.COORDINATE_SERIES), key, value, MEASURE);
  }

  private static void stopped(UnavailableException failure) {
    LOG.error(
        "coordinates are not checked any more, and all other checks go on: {}",
        failure.getMessage());
  }
}
