package io.epochwatch.kafka.silence;

import io.epochwatch.kafka.ClusterAdmin;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.LoggerFactory;

/**
 * Reads and writes {@link Topic#SILENCES}, the Kafka topic with the spans of time in which a
 * station's alerts are held back for planned work.
 */
public final class SilenceTopic {
  private SilenceTopic() {}

  /** Keeps {@code silences} up to date. An unreadable record is logged and skipped. */
  public static TopicFollower follow(KafkaSettings settings, Silences silences) {
    return TopicFollower.follow(
        settings,
        Topic.SILENCES,
        TopicFollower.ALL,
        record -> {
          if (record.value() != null) {
            silences.put(Silence.fromBytes(record.value()));
          }
        });
  }

  /** Reads what the topic holds now. A record that a monitor would skip is skipped here too. */
  public static Silences read(KafkaSettings settings) {
    Silences silences = new Silences();
    for (byte[] value : PartitionReader.latestValues(settings, Topic.SILENCES).values()) {
      try {
        silences.put(Silence.fromBytes(value));
      } catch (IllegalArgumentException e) {
        LoggerFactory.getLogger(SilenceTopic.class)
            .warn("a record of {} was skipped: {}", settings.name(Topic.SILENCES), e.getMessage());
      }
    }
    return silences;
  }

  /** Returns once Kafka has acknowledged all of them. */
  public static void write(KafkaSettings settings, List<Silence> silences)
      throws InterruptedException {
    String topic = settings.name(Topic.SILENCES);
    ClusterAdmin.send(
        settings,
        silences.stream()
            .map(silence -> new ProducerRecord<>(topic, 0, silence.key(), silence.toBytes()))
            .toList(),
        key -> {});
  }
}
