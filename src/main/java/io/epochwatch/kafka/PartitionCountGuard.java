package io.epochwatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Stores the partition count of the first start in {@link Topic#ROSTER}, so that later starts can
 * refuse another count. A changed count would move stations to partitions that do not have their
 * state. Comparing the topics with each other would miss partitions that were added to all of them.
 */
final class PartitionCountGuard {
  /** The record's key. It cannot clash with a station's key, which always contains a line break. */
  private static final String KEY = "partitions";

  private static final ObjectMapper JSON = new ObjectMapper();

  private PartitionCountGuard() {}

  /** Returns the stored count. If there is none yet, it stores and returns the given one. */
  static int storeOrRead(KafkaSettings settings, int partitions)
      throws ExecutionException, InterruptedException {
    TopicPartition roster = new TopicPartition(settings.name(Topic.ROSTER), 0);
    List<byte[]> stored = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      PartitionReader.readAll(
          consumer,
          roster,
          record -> {
            if (KEY.equals(record.key()) && record.value() != null) {
              stored.add(record.value());
            }
          });
      if (!stored.isEmpty()) {
        return JSON.readTree(stored.get(0)).path(KEY).asInt(partitions);
      }
    } catch (IOException e) {
      throw new KafkaException("the record of the partition count is not JSON");
    }
    String value = JSON.createObjectNode().put("schema", 1).put(KEY, partitions).toString();
    try (Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer())) {
      producer
          .send(
              new ProducerRecord<>(roster.topic(), roster.partition(), KEY, value.getBytes(UTF_8)))
          .get();
    }
    return partitions;
  }
}
