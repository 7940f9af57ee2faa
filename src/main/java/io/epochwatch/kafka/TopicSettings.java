package io.epochwatch.kafka;

import static io.epochwatch.kafka.Retention.MIB;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.COMPRESSION_GZIP_LEVEL_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.COMPRESSION_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.Deflater;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.jspecify.annotations.Nullable;

/**
 * Translates a {@link Topic}'s declaration into Kafka's topic settings, such as {@code
 * cleanup.policy} and {@code retention.ms}. It also checks whether the settings of an existing
 * topic would lose data.
 */
final class TopicSettings {
  /**
   * The value of {@code delete.retention.ms}. Compaction keeps commit markers as long as
   * tombstones, by default for a day. That is 70 MB in a busy partition, which every start would
   * read. The price is that a reader that is away for longer than this can miss a station's
   * retirement.
   */
  static final Duration MARKERS_KEPT = Duration.ofMinutes(30);

  /** Settings that are also applied to an existing topic, unless it has a value of its own. */
  static final List<String> DEFAULTS_FOR_EXISTING_TOPICS =
      List.of(
          DELETE_RETENTION_MS_CONFIG,
          MIN_CLEANABLE_DIRTY_RATIO_CONFIG,
          COMPRESSION_GZIP_LEVEL_CONFIG,
          COMPRESSION_TYPE_CONFIG);

  /**
   * Each compaction writes all live state again. At this ratio that adds a third to a changelog's
   * writes, where Kafka's own would double them, and a restore reads up to four times the state.
   */
  private static final double STATE_DIRTY_RATIO = 0.75;

  private static final Duration COMPACTED_SEGMENT = Duration.ofHours(1);
  private static final long SHORTEST_SEGMENT_MILLIS = 60_000;
  private static final long LARGEST_SEGMENT_BYTES = 256L * MIB;

  /**
   * The number of segments into which a retention is divided. Kafka deletes whole segments, so it
   * keeps up to one segment more than the limit.
   */
  private static final int SEGMENTS = 8;

  /**
   * Below this disk cap, the changelogs' usual segments would not fit into the quarter that is left
   * for state. Each partition holds at least two segments of 32 MiB before it is compacted.
   */
  private static final long SMALL_CAP_BYTES = 2_000_000_000L;

  private TopicSettings() {}

  /**
   * Returns the topic's settings. Only the cleanup policy is essential; a cluster may refuse the
   * rest.
   */
  static Map<String, String> wanted(KafkaSettings settings, Topic topic, int partitions) {
    Retention declared = topic.retention;
    Duration retention =
        topic == Topic.EPOCHS && settings.retention() != null
            ? settings.retention()
            : declared.retention();
    Map<String, Object> config = new TreeMap<>();
    config.put(CLEANUP_POLICY_CONFIG, policy(declared));
    // The broker's clock dates every record, so neither a recording nor a backlog expires early.
    config.put(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    if (retention != null) {
      config.put(RETENTION_MS_CONFIG, retention.toMillis());
      config.put(
          SEGMENT_MS_CONFIG, Math.max(SHORTEST_SEGMENT_MILLIS, retention.toMillis() / SEGMENTS));
    }
    if (declared.compacted()) {
      config.put(SEGMENT_BYTES_CONFIG, declared.segmentBytes());
      config.put(SEGMENT_MS_CONFIG, COMPACTED_SEGMENT.toMillis());
    }
    if (declared.compacted() && topic.isTransactional()) {
      config.put(DELETE_RETENTION_MS_CONFIG, MARKERS_KEPT.toMillis());
    }
    long shareBytes =
        topic.shareBytes(Objects.requireNonNullElse(settings.diskCapBytes(), 0L)) / partitions;
    if (shareBytes > 0) {
      long largest = declared.compacted() ? declared.segmentBytes() : LARGEST_SEGMENT_BYTES;
      long segmentBytes = Math.max(MIB, Math.min(largest, shareBytes / SEGMENTS));
      config.put(SEGMENT_BYTES_CONFIG, segmentBytes);
      config.put(RETENTION_BYTES_CONFIG, Math.max(1, shareBytes - segmentBytes));
    }
    if (hasSmallStateSegments(settings, topic)) {
      config.put(SEGMENT_BYTES_CONFIG, 2 * Topic.MAX_STATE_BYTES);
    }
    if (topic.isChangelog()) {
      config.put(MIN_CLEANABLE_DIRTY_RATIO_CONFIG, STATE_DIRTY_RATIO);
    }
    // JSON shrinks to a fifth. Every client reads gzip, while the others can need a library.
    if (topic == Topic.STATUS || topic == Topic.COORDINATES || topic == Topic.HISTORY_DAYS) {
      config.put(COMPRESSION_TYPE_CONFIG, "gzip");
      config.put(COMPRESSION_GZIP_LEVEL_CONFIG, Deflater.BEST_SPEED);
    }
    // An incident can name every station.
    if (topic.isChangelog() || topic == Topic.INCIDENTS) {
      config.put(MAX_MESSAGE_BYTES_CONFIG, 2 * Topic.MAX_STATE_BYTES);
    }
    Map<String, String> text = new TreeMap<>();
    config.forEach((key, value) -> text.put(key, value.toString()));
    return text;
  }

  /**
   * The settings that follow from the operator's configuration, and so overwrite a topic's values.
   */
  static List<String> operatorKeys(KafkaSettings settings, Topic topic) {
    List<String> keys = new ArrayList<>();
    if (settings.retention() != null && topic == Topic.EPOCHS) {
      keys.addAll(List.of(RETENTION_MS_CONFIG, SEGMENT_MS_CONFIG));
    }
    if (settings.diskCapBytes() != null && topic.retention.capPercent() > 0) {
      keys.addAll(List.of(RETENTION_BYTES_CONFIG, SEGMENT_BYTES_CONFIG));
    }
    if (hasSmallStateSegments(settings, topic)) {
      keys.add(SEGMENT_BYTES_CONFIG);
    }
    return keys;
  }

  /** Under a small cap, a changelog gets the smallest segments that hold its largest record. */
  private static boolean hasSmallStateSegments(KafkaSettings settings, Topic topic) {
    Long capBytes = settings.diskCapBytes();
    return topic.isChangelog() && capBytes != null && capBytes < SMALL_CAP_BYTES;
  }

  /** Describes how an existing topic would lose data, or returns null if it is safe. */
  static @Nullable String dataLossRisk(Topic topic, Config found) {
    String policy = value(found, CLEANUP_POLICY_CONFIG);
    boolean expires =
        policy.contains("delete")
            && !(value(found, RETENTION_MS_CONFIG).startsWith("-")
                && value(found, RETENTION_BYTES_CONFIG).startsWith("-"));
    String loss = null;
    if (!topic.retention.compacted() && policy.contains("compact")) {
      loss = "all but the last record of each key";
    } else if (topic.retention.retention() == null && expires) {
      loss = "state that has not changed for a while";
    }
    return loss == null
        ? null
        : "has %s=%s, which would delete %s; set it to %s"
            .formatted(CLEANUP_POLICY_CONFIG, policy, loss, policy(topic.retention));
  }

  /** Returns a setting's value, or an empty string if the cluster does not show it. */
  static String value(Config config, String key) {
    ConfigEntry entry = config.get(key);
    return entry == null || entry.value() == null ? "" : entry.value();
  }

  private static String policy(Retention declared) {
    if (!declared.compacted()) {
      return "delete";
    }
    return declared.retention() == null ? "compact" : "compact,delete";
  }
}
