package io.epochwatch.kafka.transaction;

import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;

/**
 * The part of a Kafka transaction that is still open in one partition: records with no commit or
 * abort marker after them. A {@code read_committed} consumer cannot get past {@code firstOffset}
 * until the marker is written.
 */
record OpenTransaction(
    Transaction transaction,
    TopicPartition partition,
    Node leader,
    long firstOffset,
    int coordinatorEpoch) {

  /** Identifies a transaction. Since Kafka 4.0, a producer's epoch rises with each transaction. */
  record Transaction(long producerId, int epoch) {}

  /** Whether this part holds the consumer offsets that the transaction commits. */
  boolean holdsInputPosition() {
    return partition.topic().equals(Topic.GROUP_METADATA_TOPIC_NAME);
  }
}
