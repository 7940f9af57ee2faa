package io.epochwatch.kafka;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The retention and compaction policy of one {@link Topic}. {@link TopicSettings} translates it
 * into Kafka's topic settings.
 *
 * @param compacted whether only the latest record of each key needs to be kept
 * @param retention the age at which a record is deleted; null to keep each key's latest for ever
 * @param capPercent the share of the disk cap beyond which the oldest records are deleted; 0 for no
 *     limit
 * @param segmentBytes the segment size of a compacted topic. It is kept small, because the newest
 *     segment is never compacted and every start reads it.
 */
record Retention(
    boolean compacted, @Nullable Duration retention, int capPercent, int segmentBytes) {
  static final int MIB = 1 << 20;

  /** Keeps every record until it is too old or the topic has outgrown its share of the disk cap. */
  static Retention all(Duration retention, int capPercent) {
    return new Retention(false, retention, capPercent, 0);
  }

  /** Keeps the latest record of each key for ever. */
  static Retention latest(int segmentMib) {
    return new Retention(true, null, 0, segmentMib * MIB);
  }

  /** Keeps the latest record of each key until it is too old. */
  static Retention latestFor(Duration retention, int segmentMib) {
    return new Retention(true, retention, 0, segmentMib * MIB);
  }

  /** Returns this policy with a size limit, as a percentage of the disk cap. */
  Retention within(int percent) {
    return new Retention(compacted, retention, percent, segmentBytes);
  }
}
