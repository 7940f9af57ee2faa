package io.epochwatch.kafka;

import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Runs one-off requests against a Kafka cluster, for commands and for checks at start-up. Each call
 * opens and closes its own client, and turns a failure into a one-line message with {@link
 * KafkaFailure}.
 */
public final class ClusterAdmin {
  static final int TIMEOUT_MILLIS = 20_000;

  interface Request<T> {
    T call(Admin admin) throws ExecutionException, InterruptedException;
  }

  private ClusterAdmin() {}

  public static String id(KafkaSettings settings) {
    return call(settings, admin -> admin.describeCluster().clusterId().get());
  }

  /**
   * Appends the record to each station's stream on {@link Topic#EPOCHS}, and passes the station's
   * name to {@code sent} once Kafka has acknowledged it.
   */
  public static void send(
      KafkaSettings settings, List<String> stations, StationRecord record, Consumer<String> sent)
      throws InterruptedException {
    byte[] value = StationRecordSerde.toBytes(record);
    String topic = settings.name(Topic.EPOCHS);
    send(
        settings,
        stations.stream().map(station -> new ProducerRecord<>(topic, station, value)).toList(),
        sent);
  }

  /**
   * Writes the records, and passes each one's key to {@code sent} once Kafka has acknowledged it.
   */
  public static void send(
      KafkaSettings settings, List<ProducerRecord<String, byte[]>> records, Consumer<String> sent)
      throws InterruptedException {
    Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer());
    try {
      for (ProducerRecord<String, byte[]> record : records) {
        producer.send(record).get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        sent.accept(record.key());
      }
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      throw KafkaFailure.of(settings, e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  public static Admin admin(KafkaSettings settings) {
    return Admin.create(
        settings.client(
            Map.of(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS)));
  }

  static <T> T call(KafkaSettings settings, Request<T> request) {
    try (Admin admin = admin(settings)) {
      return request.call(admin);
    } catch (ExecutionException | KafkaException e) {
      throw KafkaFailure.of(settings, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw KafkaFailure.of(settings, e);
    }
  }
}
