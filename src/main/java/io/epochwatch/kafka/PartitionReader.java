package io.epochwatch.kafka;

import io.epochwatch.failure.BadInputException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Reads one Kafka partition up to a fixed end offset, on the caller's thread. It throws a time-out
 * if the read makes no progress for 20 s, so a command never hangs. To keep reading new records and
 * to wait out outages, use {@link TopicFollower} instead.
 */
public final class PartitionReader {
  /** The longest wait for one answer from Kafka, or for the position to advance. */
  public static final Duration TIMEOUT = Duration.ofSeconds(20);

  private static final Duration POLL = Duration.ofMillis(100);

  private PartitionReader() {}

  /** Reads all partitions of a compacted topic, and returns the latest value of each live key. */
  public static Map<String, byte[]> latestValues(KafkaSettings settings, Topic topic) {
    String name = settings.name(topic);
    Map<String, byte[]> latest = new LinkedHashMap<>();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      int partitions = consumer.partitionsFor(name, TIMEOUT).size();
      if (partitions == 0) {
        throw new BadInputException(
            "Kafka at %s has no topic %s: the monitor is of an earlier release"
                .formatted(settings.servers(), name));
      }
      for (int i = 0; i < partitions; i++) {
        readAll(
            consumer,
            new TopicPartition(name, i),
            record -> latest.compute(record.key(), (key, older) -> record.value()));
      }
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    return latest;
  }

  /** Passes on every record that the partition holds now. */
  public static <K> void readAll(
      KafkaConsumer<K, byte[]> consumer,
      TopicPartition partition,
      Consumer<ConsumerRecord<K, byte[]>> each) {
    List<TopicPartition> only = List.of(partition);
    consumer.assign(only);
    long end = Objects.requireNonNull(consumer.endOffsets(only, TIMEOUT).get(partition));
    readUntil(consumer, partition, end, each);
  }

  /**
   * Passes on the records from the consumer's position up to, but not including, offset {@code
   * end}.
   */
  public static <K> void readUntil(
      KafkaConsumer<K, byte[]> consumer,
      TopicPartition partition,
      long end,
      Consumer<ConsumerRecord<K, byte[]>> each) {
    long movedNanos = System.nanoTime();
    for (long position; (position = consumer.position(partition, TIMEOUT)) < end; ) {
      for (ConsumerRecord<K, byte[]> record : consumer.poll(POLL)) {
        if (record.offset() < end) {
          each.accept(record);
        }
      }
      if (consumer.position(partition, TIMEOUT) > position) {
        movedNanos = System.nanoTime();
      } else if (System.nanoTime() - movedNanos > TIMEOUT.toNanos()) {
        throw new TimeoutException("no progress");
      }
    }
  }
}
