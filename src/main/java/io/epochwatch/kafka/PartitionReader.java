package io.epochwatch.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads one partition up to a fixed end, and gives up if it gets no further. */
public final class PartitionReader {
  /** For any one answer, or any progress. */
  public static final Duration PATIENCE = Duration.ofSeconds(20);

  private static final Duration POLL = Duration.ofMillis(100);

  private PartitionReader() {}

  /** Passes on all that a partition holds now. */
  public static <K> void readAll(
      KafkaConsumer<K, byte[]> consumer,
      TopicPartition partition,
      Consumer<ConsumerRecord<K, byte[]>> each) {
    List<TopicPartition> only = List.of(partition);
    consumer.assign(only);
    long end = Objects.requireNonNull(consumer.endOffsets(only, PATIENCE).get(partition));
    readUntil(consumer, partition, end, each);
  }

  /** Passes on the records from the consumer's position until before an offset. */
  public static <K> void readUntil(
      KafkaConsumer<K, byte[]> consumer,
      TopicPartition partition,
      long end,
      Consumer<ConsumerRecord<K, byte[]>> each) {
    long movedNanos = System.nanoTime();
    for (long position; (position = consumer.position(partition, PATIENCE)) < end; ) {
      for (ConsumerRecord<K, byte[]> record : consumer.poll(POLL)) {
        if (record.offset() < end) {
          each.accept(record);
        }
      }
      if (consumer.position(partition, PATIENCE) > position) {
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > PATIENCE.toNanos()) {
        throw new TimeoutException("no progress");
      }
    }
  }
}
