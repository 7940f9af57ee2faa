package io.epochwatch.kafka;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a topic keeps its records.
 *
 * @param compacted whether the latest record of each key stands for all before it
 * @param retention after which a record goes; null if the latest of each key stays for good
 * @param capPercent the share of the disk cap at which the oldest records go; 0 for no such limit
 * @param segmentBytes of a compacted topic. The newest segment is never compacted, and every start
 *     reads it, so it is kept small.
 */
record Retention(
    boolean compacted, @Nullable Duration retention, int capPercent, int segmentBytes) {
  static final int MIB = 1 << 20;

  /** Every record, until it is too old or the topic has outgrown its share of the disk cap. */
  static Retention all(Duration retention, int capPercent) {
    return new Retention(false, retention, capPercent, 0);
  }

  /** The latest record of each key, for good. A topic that would delete one is refused. */
  static Retention latest(int segmentMib) {
    return new Retention(true, null, 0, segmentMib * MIB);
  }

  /** The latest record of each key, until it is too old. */
  static Retention latestFor(Duration retention, int segmentMib) {
    return new Retention(true, retention, 0, segmentMib * MIB);
  }

  /** The same, but the oldest records also go at this share of the disk cap. */
  Retention within(int percent) {
    return new Retention(compacted, retention, percent, segmentBytes);
  }
}
