package io.epochwatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import io.epochwatch.failure.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;

/** Creates the topics that {@link Topic} declares. */
public final class Topics {
  public static final int DEFAULT_PARTITIONS = 12;

  private Topics() {}

  /**
   * Creates the topics that are missing, and applies the retention that the settings name.
   *
   * @return the number of partitions of {@link Topic#EPOCHS}
   * @throws BadInputException if the cluster cannot be used or the partition count has changed
   */
  public static int ensure(KafkaSettings settings) {
    return Cluster.ask(
        settings,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          int partitions = partitions(admin, settings, present);
          int replication =
              settings.replication() != null
                  ? settings.replication()
                  : Math.min(3, admin.describeCluster().nodes().get().size());
          List<NewTopic> topics =
              Stream.of(Topic.values())
                  .map(topic -> definition(settings, topic, partitions, replication))
                  .toList();
          create(admin, topics.stream().filter(topic -> !present.contains(topic.name())).toList());
          for (NewTopic topic : topics) {
            if (present.contains(topic.name())) {
              renewRetention(admin, settings, topic);
            }
          }
          // Another role may have created them at the same moment, with another count.
          int found = partitions(admin, settings, Set.copyOf(byStation(settings)));
          int pinned = PartitionPin.pin(settings, found);
          if (found != pinned) {
            throw changedCount(
                settings.name(Topic.EPOCHS), found, "the stations were spread over " + pinned);
          }
          return found;
        });
  }

  /** Refuses a cluster that cannot be reached, or on which no monitor has run. */
  public static void requirePresent(KafkaSettings settings) {
    if (!Cluster.ask(settings, admin -> admin.listTopics().names().get())
        .contains(settings.name(Topic.EPOCHS))) {
      throw new BadInputException(
          "Kafka at "
              + settings.servers()
              + " has no topic "
              + settings.name(Topic.EPOCHS)
              + ": no monitor has used it");
    }
  }

  /** The partition in which a producer with default settings puts a station's records. */
  public static int partitionOf(String station, int partitions) {
    return partitionOf(station.getBytes(UTF_8), partitions);
  }

  static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  private static int partitions(Admin admin, KafkaSettings settings, Set<String> present)
      throws ExecutionException, InterruptedException {
    Integer agreed = settings.partitions();
    String source = "the configuration asks for";
    for (String topic : byStation(settings).stream().filter(present::contains).toList()) {
      int count = partitionCount(admin, topic);
      if (agreed != null && agreed != count) {
        throw changedCount(topic, count, source + " " + agreed);
      }
      agreed = count;
      source = topic + " has";
    }
    return Objects.requireNonNullElse(agreed, DEFAULT_PARTITIONS);
  }

  private static BadInputException changedCount(String topic, int count, String expectation) {
    return new BadInputException(
        "topic %s has %d partitions but %s; ".formatted(topic, count, expectation)
            + "another count would part stations from their state. Keep the count, or start on new"
            + " topics or a new data directory");
  }

  /** A broker learns of a new topic a moment after its creation has been confirmed. */
  private static int partitionCount(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    for (int waitedMillis = 0; ; waitedMillis += 50) {
      try {
        var description = admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic);
        return Objects.requireNonNull(description).partitions().size();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || waitedMillis > Cluster.TIMEOUT_MILLIS) {
          throw e;
        }
        Thread.sleep(50);
      }
    }
  }

  private static NewTopic definition(
      KafkaSettings settings, Topic topic, int spread, int replication) {
    int partitions = topic.spread == Topic.Spread.SINGLE ? 1 : spread;
    Keeping keeping = topic.keeping;
    Duration retention =
        topic == Topic.EPOCHS && settings.retention() != null
            ? settings.retention()
            : keeping.retention();
    long capBytes = Objects.requireNonNullElse(settings.diskCapBytes(), 0L);
    Map<String, String> config =
        keeping.compacted()
            ? compacted(keeping.segmentBytes())
            : expiring(
                Objects.requireNonNull(retention),
                capBytes / 100 * keeping.capPercent() / partitions);
    if (keeping.compacted() && retention != null) {
      config.put(CLEANUP_POLICY_CONFIG, "compact,delete");
      long shareBytes = capBytes / 100 * keeping.capPercent() / partitions;
      if (shareBytes > 0) {
        long segmentBytes = Math.max(Keeping.MIB, Math.min(keeping.segmentBytes(), shareBytes / 8));
        config.put(SEGMENT_BYTES_CONFIG, Long.toString(segmentBytes));
        config.put(RETENTION_BYTES_CONFIG, Long.toString(Math.max(1, shareBytes - segmentBytes)));
      }
      config.put(RETENTION_MS_CONFIG, Long.toString(retention.toMillis()));
    }
    // The broker's clock dates every record, so neither a recording nor a backlog expires early.
    config.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    config.put(MIN_IN_SYNC_REPLICAS_CONFIG, replication >= 3 ? "2" : "1");
    // An incident can name every station.
    if (topic.isChangelog() || topic == Topic.INCIDENTS) {
      config.put(MAX_MESSAGE_BYTES_CONFIG, Integer.toString(2 * Topic.MAX_STATE_BYTES));
    }
    return new NewTopic(settings.name(topic), partitions, (short) replication).configs(config);
  }

  private static List<String> byStation(KafkaSettings settings) {
    return Stream.of(Topic.values())
        .filter(topic -> topic.spread == Topic.Spread.BY_STATION)
        .map(settings::name)
        .toList();
  }

  /** Kafka deletes whole segments and keeps up to one more than it is told: hence the eighth. */
  private static Map<String, String> expiring(Duration retention, long partitionBytes) {
    Map<String, String> config = new HashMap<>();
    config.put(RETENTION_MS_CONFIG, Long.toString(retention.toMillis()));
    config.put(SEGMENT_MS_CONFIG, Long.toString(Math.max(60_000, retention.toMillis() / 8)));
    if (partitionBytes > 0) {
      long segmentBytes = Math.max(Keeping.MIB, Math.min(256 * Keeping.MIB, partitionBytes / 8));
      config.put(SEGMENT_BYTES_CONFIG, Long.toString(segmentBytes));
      config.put(RETENTION_BYTES_CONFIG, Long.toString(Math.max(1, partitionBytes - segmentBytes)));
    }
    return config;
  }

  /** The newest segment is never compacted, and every start reads it: keep it small. */
  private static Map<String, String> compacted(long segmentBytes) {
    return new HashMap<>(
        Map.of(
            CLEANUP_POLICY_CONFIG, "compact",
            SEGMENT_BYTES_CONFIG, Long.toString(segmentBytes),
            SEGMENT_MS_CONFIG, Long.toString(Duration.ofHours(1).toMillis())));
  }

  private static void create(Admin admin, List<NewTopic> topics)
      throws ExecutionException, InterruptedException {
    for (KafkaFuture<Void> creation : admin.createTopics(topics).values().values()) {
      try {
        creation.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** Leaves alone what the settings do not name, since an administrator may have tuned it. */
  private static void renewRetention(Admin admin, KafkaSettings settings, NewTopic topic)
      throws ExecutionException, InterruptedException {
    List<String> keys = new ArrayList<>();
    if (settings.retention() != null && topic.name().equals(settings.name(Topic.EPOCHS))) {
      keys.addAll(List.of(RETENTION_MS_CONFIG, SEGMENT_MS_CONFIG));
    }
    if (topic.configs().containsKey(RETENTION_BYTES_CONFIG)) {
      keys.addAll(List.of(RETENTION_BYTES_CONFIG, SEGMENT_BYTES_CONFIG));
    }
    List<AlterConfigOp> changes =
        keys.stream()
            .map(key -> new ConfigEntry(key, topic.configs().get(key)))
            .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
            .toList();
    if (!changes.isEmpty()) {
      ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
      admin.incrementalAlterConfigs(Map.of(resource, changes)).all().get();
    }
  }
}
