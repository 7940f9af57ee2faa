package io.epochwatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicsTest {
  @TempDir Path data;

  @Test
  void aChangedPartitionCountIsRefusedHoweverItCameAbout() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0);
        Admin admin = Admin.create(KafkaSettings.of(broker.servers()).client(Map.of()))) {
      KafkaSettings settings = KafkaSettings.of(broker.servers());
      assertThat(Topics.ensure(settings.withPartitions(2))).isEqualTo(2);
      assertThatThrownBy(() -> Topics.ensure(settings.withPartitions(3)))
          .hasMessageContaining("has 2 partitions but the configuration asks for 3");

      grow(admin, Topic.EPOCHS.plainName());
      assertRefused(settings, "gnss.status has 2 partitions but gnss.epochs has 3");
      try (Producer<String, byte[]> running =
          new KafkaProducer<>(settings.withPartitions(2).producer())) {
        for (String station : List.of("A", "B", "C", "D", "E", "F", "G", "H")) {
          var sent =
              running.send(new ProducerRecord<>(Topic.EPOCHS.plainName(), station, new byte[1]));
          assertThat(sent.get().partition()).isEqualTo(Topics.partitionOf(station, 2));
        }
      }
      grow(admin, Topic.STATUS.plainName());
      grow(admin, Topic.STATE.plainName());
      assertRefused(settings, "has 3 partitions but the stations were spread over 2");
    }
  }

  @Test
  void theDiskCapHoldsWhateverIsWritten() throws Exception {
    long capBytes = 20_000_000;
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      KafkaSettings settings =
          new KafkaSettings(broker.servers(), "", Map.of(), 1, 1, null, capBytes);
      Topics.ensure(settings);
      try (Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer())) {
        for (int i = 0; i < 600; i++) {
          producer
              .send(new ProducerRecord<>(Topic.EPOCHS.plainName(), "A", new byte[100_000]))
              .get();
        }
      }
      File partition = data.resolve("kafka").resolve(Topic.EPOCHS.plainName() + "-0").toFile();
      await()
          .atMost(Monitor.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(Arrays.stream(partition.listFiles()).mapToLong(File::length).sum())
                      .isBetween(capBytes / 2, capBytes));
    }
  }

  private static void grow(Admin admin, String topic) throws Exception {
    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(3))).all().get();
  }

  private static void assertRefused(KafkaSettings settings, String cause) {
    await()
        .atMost(Monitor.PATIENCE)
        .untilAsserted(
            () -> assertThatThrownBy(() -> Topics.ensure(settings)).hasMessageContaining(cause));
  }
}
