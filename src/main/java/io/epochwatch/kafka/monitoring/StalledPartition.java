package io.epochwatch.kafka.monitoring;

import io.epochwatch.text.Keyed;
import org.apache.kafka.common.TopicPartition;

/**
 * A Kafka partition that has work waiting but has made no progress for too long, as {@link
 * ClusterMonitor} reports it.
 *
 * @param offset the offset at which it is stuck
 * @param seconds how long it has been stuck
 */
public record StalledPartition(Kind kind, TopicPartition partition, long offset, long seconds) {
  /** Which offset is stuck. */
  public enum Kind implements Keyed {
    /** The last stable offset, which an open transaction holds back. */
    TRANSACTION("an open transaction hides all later records"),
    /** This process's position in a changelog that it is restoring. */
    RESTORE("the state cannot be restored any further"),
    /** The processors' committed position. */
    INPUT("no processor takes the records that wait");

    private final String meaning;

    Kind(String meaning) {
      this.meaning = meaning;
    }
  }

  public String describe() {
    return "%s has stood still at offset %d for %d s: %s"
        .formatted(partition, offset, seconds, kind.meaning);
  }
}
