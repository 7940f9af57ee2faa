package io.epochwatch.process;

import io.epochwatch.failure.ExplainedException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StationReader;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.wire.StatusSerde;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The verdicts that the first release published. Its journals do not hold them, so they are read
 * from the statuses, once for each partition that still has such a journal. Thread-safe.
 */
final class LegacyHealthReader {
  private static final Logger LOG = LoggerFactory.getLogger(LegacyHealthReader.class);

  private final KafkaSettings kafka;
  private final Map<Integer, Map<String, PublishedHealth>> byPartition = new ConcurrentHashMap<>();

  LegacyHealthReader(KafkaSettings kafka) {
    this.kafka = kafka;
  }

  @Nullable PublishedHealth of(String station) {
    int partition = Topics.partitionOf(station, Objects.requireNonNullElse(kafka.partitions(), 1));
    return byPartition.computeIfAbsent(partition, unused -> readBeside(station)).get(station);
  }

  private Map<String, PublishedHealth> readBeside(String station) {
    Map<String, PublishedHealth> verdicts = new HashMap<>();
    try {
      StationReader.statusesBeside(kafka, station)
          .forEach((name, json) -> add(verdicts, name, json));
    } catch (ExplainedException e) {
      LOG.warn("the verdicts from before the upgrade cannot be read: {}", e.getMessage());
    }
    return verdicts;
  }

  private static void add(Map<String, PublishedHealth> verdicts, String station, byte[] status) {
    try {
      verdicts.put(station, PublishedHealth.of(StatusSerde.fromBytes(status), 0));
    } catch (RuntimeException e) {
      LOG.debug("the status of {} cannot be read", station, e);
    }
  }
}
