package io.epochwatch.kafka.transaction;

import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;

/**
 * A transaction's records in one partition, with no marker after them yet. No reader of committed
 * records gets past {@code firstOffset}.
 */
record OpenTransaction(
    Transaction transaction,
    TopicPartition partition,
    Node leader,
    long firstOffset,
    int coordinatorEpoch) {

  /** Since Kafka 4.0 a producer's epoch rises with each transaction, so the two name one. */
  record Transaction(long producerId, int epoch) {}

  /** Whether the records say how far the transaction's input was read. */
  boolean holdsInputPosition() {
    return partition.topic().equals(Topic.GROUP_METADATA_TOPIC_NAME);
  }
}
