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
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
