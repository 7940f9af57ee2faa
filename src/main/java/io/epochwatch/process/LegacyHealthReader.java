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
 * Finds a station's last published health after an upgrade from format 1, whose state does not hold
 * it. It reads {@code gnss.status}, once for each partition that has such state. With that, the
 * processor can publish a health event if the new engine disagrees. Thread-safe.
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
    return byPartition.computeIfAbsent(partition, unused -> readPartitionOf(station)).get(station);
  }

  private Map<String, PublishedHealth> readPartitionOf(String station) {
    Map<String, PublishedHealth> healthByStation = new HashMap<>();
    try {
      StationReader.statusesInPartitionOf(kafka, station)
          .forEach((name, json) -> add(healthByStation, name, json));
    } catch (ExplainedException e) {
      LOG.warn("the verdicts from before the upgrade cannot be read: {}", e.getMessage());
    }
    return healthByStation;
  }

  private static void add(
      Map<String, PublishedHealth> healthByStation, String station, byte[] status) {
    try {
      healthByStation.put(station, PublishedHealth.of(StatusSerde.fromBytes(status), 0));
    } catch (RuntimeException e) {
      LOG.debug("the status of {} cannot be read", station, e);
    }
  }
}
