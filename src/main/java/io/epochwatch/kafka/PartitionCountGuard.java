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
 * Remembers the partition count with which the stations were first spread. Partitions added to
 * every topic alike would otherwise pass unnoticed, and part stations from their state.
 */
final class PartitionCountGuard {
  /** A station's key in the roster has a line break, so none is equal to this. */
  private static final String KEY = "partitions";

  private static final ObjectMapper JSON = new ObjectMapper();

  private PartitionCountGuard() {}

  /** The count that is on record, which is this one if there was none. */
  static int pin(KafkaSettings settings, int partitions)
      throws ExecutionException, InterruptedException {
    TopicPartition roster = new TopicPartition(settings.name(Topic.ROSTER), 0);
    List<byte[]> pins = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(settings.consumer())) {
      PartitionReader.readAll(
          consumer,
          roster,
          record -> {
            if (KEY.equals(record.key()) && record.value() != null) {
              pins.add(record.value());
            }
          });
      if (!pins.isEmpty()) {
        return JSON.readTree(pins.get(0)).path(KEY).asInt(partitions);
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
