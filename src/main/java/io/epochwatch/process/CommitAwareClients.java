package io.epochwatch.process;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Supplies Kafka Streams with the usual clients, except that the main consumer shortens its polls
 * when the {@link CommitScheduler} has a commit coming. Streams commits only between polls, so a
 * long poll would delay events. Polling briefly all the time would cost a small monitor more than
 * its stations. That consumer also closes sooner.
 */
final class CommitAwareClients implements KafkaClientSupplier {
  /**
   * Time to leave the group. With more, closing would wait for the answer to the last fetch, which
   * an idle stage lets the broker hold for 5 s. Streams has committed by then.
   */
  private static final Duration CLOSE_TIMEOUT = Duration.ofMillis(500);

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
      @Override
      public ConsumerRecords<byte[], byte[]> poll(Duration usual) {
        return super.poll(
            CommitScheduler.ofThisThread().longestPoll(usual, System.currentTimeMillis()));
      }

      @Override
      public void close(CloseOptions options) {
        super.close(options.withTimeout(CLOSE_TIMEOUT));
      }
    };
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }
}
