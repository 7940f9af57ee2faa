package io.epochwatch.kafka.transaction;

import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import java.nio.ByteBuffer;
import java.util.Collection;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;

/**
 * Reads {@code __transaction_state}, the internal topic in which Kafka's transaction coordinators
 * log each step of each transaction. {@link HangingTransactionRepair} learns from it whether a
 * hanging transaction was committed or aborted.
 */
final class CoordinatorLog {
  private CoordinatorLog() {}

  /**
   * Passes the whole log to each outcome. After a partial read, a live transaction could look
   * abandoned.
   */
  static void read(KafkaSettings settings, Collection<TransactionOutcome> outcomes) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    try (var consumer = new KafkaConsumer<>(settings.consumer(), bytes, bytes)) {
      var partitions =
          consumer.partitionsFor(Topic.TRANSACTION_STATE_TOPIC_NAME, PartitionReader.TIMEOUT);
      if (partitions.isEmpty()) {
        throw new UnknownTopicOrPartitionException("the log of transactions cannot be found");
      }
      for (PartitionInfo each : partitions) {
        PartitionReader.readAll(
            consumer,
            new TopicPartition(each.topic(), each.partition()),
            record -> dispatch(record, outcomes));
      }
    }
  }

  private static void dispatch(
      ConsumerRecord<byte[], byte[]> record, Collection<TransactionOutcome> outcomes) {
    TransactionLog.ReadResult read =
        TransactionLog.read(
            ByteBuffer.wrap(record.key()),
            record.value() == null ? null : ByteBuffer.wrap(record.value()));
    if (read instanceof TransactionLog.TxnRecord found) {
      TransactionMetadata step = found.metadata();
      TransactionOutcome.Entry entry =
          new TransactionOutcome.Entry(
              step.transactionalId(),
              step.producerId(),
              step.producerEpoch(),
              step.state(),
              step.clientTransactionVersion().supportsEpochBump());
      outcomes.forEach(outcome -> outcome.read(entry));
    } else if (read instanceof TransactionLog.TxnTombstone gone) {
      outcomes.forEach(outcome -> outcome.forget(gone.transactionId()));
    } else {
      throw new UnsupportedVersionException("the log of transactions is of a later Kafka");
    }
  }
}
