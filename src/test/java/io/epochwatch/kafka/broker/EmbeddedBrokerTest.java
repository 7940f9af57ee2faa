package io.epochwatch.kafka.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.Tools;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks that the embedded broker keeps its data, and refuses folders and ports that it cannot use.
 */
class EmbeddedBrokerTest {
  @TempDir Path data;

  @Test
  void dataOutlivesARestartOnAnotherPortAndASecondStartIsRefused() throws Exception {
    Tools.find("kcat");
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      KafkaSettings settings = KafkaSettings.of(broker.servers()).withPartitions(2);
      assertThat(broker.hasTopics(KafkaSettings.of(broker.servers()))).isFalse();
      assertThat(Topics.ensure(settings)).isEqualTo(2);
      assertThatThrownBy(() -> EmbeddedBroker.start(data, 0))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("is in use by another Epochwatch");
      try (var producer = new KafkaProducer<String, byte[]>(settings.producer())) {
        producer
            .send(new ProducerRecord<>(Topic.EVENTS.plainName(), "A", new byte[] {'{', '}'}))
            .get();
      }
    }
    int port = Tools.freePort();
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, port)) {
      assertThat(broker.servers()).isEqualTo("127.0.0.1:" + port);
      assertThat(broker.hasTopics(KafkaSettings.of(broker.servers()))).isTrue();
      assertThat(Topics.ensure(KafkaSettings.of(broker.servers()))).isEqualTo(2);
      assertThat(
              Tools.run(
                  "kcat", "-C", "-b", broker.servers(), "-t", Topic.EVENTS.plainName(), "-eq"))
          .isEqualTo("{}\n");
    }
  }

  @ParameterizedTest
  @CsvSource({
    ", 250000, 10000", // a large disk
    ", 4300, 2000",
    ", 200, 20",
    "50000, 250000, 50000",
    "50000, 4300, 4000", // more than the disk holds
    "5, 4300, 5"
  })
  void theDiskCapFollowsTheDisk(Long configuredMb, long availableMb, long capMb) {
    Long configured = configuredMb == null ? null : configuredMb * 1_000_000;
    assertThat(DiskCap.choose(configured, availableMb * 1_000_000)).isEqualTo(capMb * 1_000_000);
  }

  @Test
  void aLowerCapDeletesEpochsAtTheStartAndTheOffsetsGoOn() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      assertThat(sendEpochs(broker, 30)).isEqualTo(29);
    }
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0, 20_000_000L)) {
      assertThat(Stream.of(data.resolve("kafka/gnss.epochs-0").toFile().listFiles()))
          .allMatch(file -> file.length() < 2_000_000);
      assertThat(sendEpochs(broker, 1)).isEqualTo(30);
    }
  }

  /** Sends records of half a megabyte, and returns the offset of the last. */
  private static long sendEpochs(EmbeddedBroker broker, int count) throws Exception {
    KafkaSettings settings = KafkaSettings.of(broker.servers()).withPartitions(1);
    Topics.ensure(settings);
    long offset = -1;
    try (var producer = new KafkaProducer<String, byte[]>(settings.producer())) {
      for (int i = 0; i < count; i++) {
        var record = new ProducerRecord<>(Topic.EPOCHS.plainName(), "A", new byte[500_000]);
        offset = producer.send(record).get().offset();
      }
    }
    return offset;
  }

  @Test
  void aBusyPortIsNamedAndLeavesTheFolderFree() throws Exception {
    try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThatThrownBy(() -> EmbeddedBroker.start(data, busy.getLocalPort()))
            .isInstanceOf(BadInputException.class)
            .hasMessageContainingAll("port " + busy.getLocalPort(), "--kafka-port");
      }
    }
  }

  @Test
  void aFolderOfALaterReleaseIsRefusedUntouched() throws Exception {
    Files.writeString(data.resolve("format"), "epochwatch-data 4\n");
    assertThatThrownBy(() -> EmbeddedBroker.start(data, 0))
        .hasMessageContaining("has format 4; this release reads up to 3");
    assertThat(data.toFile().list()).containsExactly("format");
    assertThat(data.resolve("format")).hasContent("epochwatch-data 4");
  }

  @Test
  void aFolderOfFormatOneIsRaisedToTheCurrentFormat() throws Exception {
    Files.writeString(data.resolve("format"), "epochwatch-data 1\n");

    DataDirectory.open(data).close();

    assertThat(data.resolve("format")).hasContent("epochwatch-data 3");
  }

  @Test
  void aFileInPlaceOfTheFolderIsNamed() throws Exception {
    Path file = Files.createFile(data.resolve("file"));
    assertThatThrownBy(() -> EmbeddedBroker.start(file, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file + ": a file is in the way");
  }
}
