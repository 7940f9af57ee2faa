package io.epochwatch.kafka.coordinates;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.network.baseline.CoordinateSolution;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the station coordinates that a monitor has measured, with their verdicts, back from {@link
 * Topic#COORDINATES} for the {@code report} command.
 */
public final class StoredSolutions {
  /** A solution is stored after its time, unless the broker's clock is behind. */
  private static final Duration CLOCK_MARGIN = Duration.ofHours(1);

  private final Predicate<String> wanted;
  private final Consumer<CoordinateSolution> out;
  private long unreadable;

  private StoredSolutions(Predicate<String> wanted, Consumer<CoordinateSolution> out) {
    this.wanted = wanted;
    this.out = out;
  }

  /**
   * Passes on the wanted stations' solutions from a time on, and perhaps some earlier ones.
   *
   * @return the number of solutions that could not be read
   * @throws io.epochwatch.failure.UnavailableException if the cluster cannot be read
   */
  public static long read(
      KafkaSettings settings,
      Predicate<String> wanted,
      GpsTime from,
      Consumer<CoordinateSolution> out) {
    StoredSolutions reader = new StoredSolutions(wanted, out);
    String topic = settings.name(Topic.COORDINATES);
    long fromMillis = LeapSeconds.BUILT_IN.toUtc(from).minus(CLOCK_MARGIN).toEpochMilli();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      for (PartitionInfo info : consumer.partitionsFor(topic, PartitionReader.TIMEOUT)) {
        reader.readSince(consumer, new TopicPartition(topic, info.partition()), fromMillis);
      }
    } catch (KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
    return reader.unreadable;
  }

  private void readSince(
      KafkaConsumer<String, byte[]> consumer, TopicPartition partition, long fromMillis) {
    List<TopicPartition> only = List.of(partition);
    consumer.assign(only);
    OffsetAndTimestamp first =
        consumer
            .offsetsForTimes(Map.of(partition, fromMillis), PartitionReader.TIMEOUT)
            .get(partition);
    if (first != null) {
      consumer.seek(partition, first.offset());
      Long end = consumer.endOffsets(only, PartitionReader.TIMEOUT).get(partition);
      PartitionReader.readUntil(consumer, partition, Objects.requireNonNull(end), this::accept);
    }
  }

  private void accept(ConsumerRecord<String, byte[]> record) {
    if (record.key() != null && record.value() != null && wanted.test(record.key())) {
      try {
        out.accept(PublishedSolution.read(record.value()).toSolution());
      } catch (IllegalArgumentException e) {
        unreadable++;
      }
    }
  }
}
