package io.epochwatch.kafka.monitoring;

import io.epochwatch.text.Keyed;
import org.apache.kafka.common.TopicPartition;

/**
 * A partition in which something waits, and has not moved for too long.
 *
 * @param offset where it stands
 */
public record StalledPartition(Kind kind, TopicPartition partition, long offset, long seconds) {
  /** What it is that does not move. */
  public enum Kind implements Keyed {
    /** The end of what is committed. */
    TRANSACTION("an open transaction hides all later records"),
    /** This process's reading of a changelog. */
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
