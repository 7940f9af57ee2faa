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
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The second Kafka Streams stage, which compares the stations to find faults that they share, such
 * as a jammer. It reads their 30 s reports of symptoms from {@code gnss.evidence} in a single task,
 * and writes {@code gnss.incidents}. It is a Streams application of its own, so that neither its
 * failure nor its rebalances interrupt the checks of the stations.
 */
public final class NetworkStage {
  private static final Logger LOG = LoggerFactory.getLogger(NetworkStage.class);
  private static final String SOURCE = "evidence";
  private static final String JUDGE = "judge";

  /** Evidence comes in one burst every half minute, so the clients sleep for most of the time. */
  private static final Map<String, Object> TUNING =
      Map.of(
          StreamsConfig.POLL_MS_CONFIG, 500,
          ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5_000,
          ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 3_000,
          ProducerConfig.BATCH_SIZE_CONFIG, 16 << 10);

  private NetworkStage() {}

  /** Starts the stage. If it fails for good, that is logged and the process goes on without it. */
  public static StreamProcessor start(
      KafkaSettings kafka, Path stateDirectory, @Nullable String instanceId, MeterRegistry registry)
      throws IOException {
    StreamProcessor.Job job =
        new StreamProcessor.Job(
            StreamsApplication.NETWORK, topology(kafka, new NetworkMeters(registry)), TUNING);
    return new StreamProcessor(kafka, job, stateDirectory, instanceId, NetworkStage::stopped);
  }

  static Topology topology(KafkaSettings kafka, NetworkMeters meters) {
    return new Topology()
        .addSource(
            SOURCE,
            new StringDeserializer(),
            new ByteArrayDeserializer(),
            kafka.name(Topic.EVIDENCE))
        .addProcessor(JUDGE, () -> new NetworkProcessor(meters), SOURCE)
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(Topic.NETWORK_STORE),
                Serdes.ByteArray(),
                Serdes.ByteArray()),
            JUDGE)
        .addSink(
            "incidents",
            kafka.name(Topic.INCIDENTS),
            new StringSerializer(),
            new ByteArraySerializer(),
            JUDGE);
  }

  private static void stopped(UnavailableException failure) {
    LOG.error(
        "no incidents are found any more, and each station alerts by itself: {}",
        failure.getMessage());
  }
}
