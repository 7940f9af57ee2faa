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
final class EarlierVerdicts {
  private static final Logger LOG = LoggerFactory.getLogger(EarlierVerdicts.class);

  private final KafkaSettings kafka;
  private final Map<Integer, Map<String, PublishedVerdict>> byPartition = new ConcurrentHashMap<>();

  EarlierVerdicts(KafkaSettings kafka) {
    this.kafka = kafka;
  }

  @Nullable PublishedVerdict of(String station) {
    int partition = Topics.partitionOf(station, Objects.requireNonNullElse(kafka.partitions(), 1));
    return byPartition.computeIfAbsent(partition, unused -> readBeside(station)).get(station);
  }

  private Map<String, PublishedVerdict> readBeside(String station) {
    Map<String, PublishedVerdict> verdicts = new HashMap<>();
    try {
      StationReader.statusesBeside(kafka, station)
          .forEach((name, json) -> add(verdicts, name, json));
    } catch (ExplainedException e) {
      LOG.warn("the verdicts from before the upgrade cannot be read: {}", e.getMessage());
    }
    return verdicts;
  }

  private static void add(Map<String, PublishedVerdict> verdicts, String station, byte[] status) {
    try {
      verdicts.put(station, PublishedVerdict.of(StatusSerde.fromBytes(status), 0));
    } catch (RuntimeException e) {
      LOG.debug("the status of {} cannot be read", station, e);
    }
  }
}
