package io.epochwatch.kafka.history;

import io.epochwatch.kafka.KafkaFailure;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Connects {@code serve} to the Kafka topics with the stations' history by hour ({@link
 * Topic#HISTORY}) and by day ({@link Topic#HISTORY_DAYS}). It follows both from their beginning, to
 * rebuild each station's history and keep it current, and it writes the second.
 *
 * <p>A listener gets each key and value, and throws {@link IllegalArgumentException} for an
 * unreadable one.
 */
public final class HistoryTopics {
  private static final Duration ACKNOWLEDGEMENT_TIMEOUT = Duration.ofMinutes(1);

  private HistoryTopics() {}

  public static TopicFollower followHours(
      KafkaSettings settings, BiConsumer<String, byte[]> listener) {
    return follow(settings, Topic.HISTORY, listener);
  }

  public static TopicFollower followDays(
      KafkaSettings settings, BiConsumer<String, byte[]> listener) {
    return follow(settings, Topic.HISTORY_DAYS, listener);
  }

  /** Writes the values under their keys, and returns once Kafka has acknowledged all of them. */
  public static void writeDays(KafkaSettings settings, Map<String, byte[]> days)
      throws InterruptedException {
    if (days.isEmpty()) {
      return;
    }
    try {
      Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer());
      try {
        send(producer, settings.name(Topic.HISTORY_DAYS), days);
      } finally {
        producer.close(Duration.ZERO);
      }
    } catch (InterruptException e) {
      throw new InterruptedException(e.getMessage());
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      throw KafkaFailure.of(settings, e);
    }
  }

  /** Sends all before it waits, so that the records form batches, which compress well. */
  private static void send(
      Producer<String, byte[]> producer, String topic, Map<String, byte[]> days)
      throws InterruptedException, ExecutionException, TimeoutException {
    // Fails once if Kafka is away, where each send would wait and fail by itself.
    producer.partitionsFor(topic);
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    days.forEach(
        (key, value) -> sent.add(producer.send(new ProducerRecord<>(topic, 0, key, value))));
    for (Future<RecordMetadata> each : sent) {
      each.get(ACKNOWLEDGEMENT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private static TopicFollower follow(
      KafkaSettings settings, Topic topic, BiConsumer<String, byte[]> listener) {
    return TopicFollower.follow(
        settings,
        topic,
        TopicFollower.ALL,
        record -> {
          if (record.key() != null && record.value() != null) {
            listener.accept(record.key(), record.value());
          }
        });
  }
}
