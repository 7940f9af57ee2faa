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

/** Reads the topic in which Kafka's coordinators record each step of each transaction. */
final class CoordinatorLog {
  private CoordinatorLog() {}

  /** Shows all of it to each fate. A partial read could make a live transaction look forgotten. */
  static void read(KafkaSettings settings, Collection<TransactionOutcome> fates) {
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    try (var consumer = new KafkaConsumer<>(settings.consumer(), bytes, bytes)) {
      var partitions =
          consumer.partitionsFor(Topic.TRANSACTION_STATE_TOPIC_NAME, PartitionReader.PATIENCE);
      if (partitions.isEmpty()) {
        throw new UnknownTopicOrPartitionException("the log of transactions cannot be found");
      }
      for (PartitionInfo each : partitions) {
        PartitionReader.readAll(
            consumer,
            new TopicPartition(each.topic(), each.partition()),
            record -> show(record, fates));
      }
    }
  }

  private static void show(
      ConsumerRecord<byte[], byte[]> record, Collection<TransactionOutcome> fates) {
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
      fates.forEach(fate -> fate.read(entry));
    } else if (read instanceof TransactionLog.TxnTombstone gone) {
      fates.forEach(fate -> fate.forget(gone.transactionId()));
    } else {
      throw new UnsupportedVersionException("the log of transactions is of a later Kafka");
    }
  }
}
