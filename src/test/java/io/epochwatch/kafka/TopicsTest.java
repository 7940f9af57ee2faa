package io.epochwatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Monitor;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the creation, validation and following of topics on a real broker. */
class TopicsTest {
  @TempDir static Path data;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void start() {
    broker = EmbeddedBroker.start(data, 0);
    admin = Admin.create(KafkaSettings.of(broker.servers()).client(Map.of()));
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  @Test
  void aChangedPartitionCountIsRefusedHoweverItCameAbout() throws Exception {

    KafkaSettings settings = KafkaSettings.of(broker.servers());
    assertThat(Topics.ensure(settings.withPartitions(2))).isEqualTo(2);
    assertThatThrownBy(() -> Topics.ensure(settings.withPartitions(3)))
        .hasMessageContaining("has 2 partitions but the configuration asks for 3");

    grow(Topic.EPOCHS.plainName());
    assertRefused(settings, "gnss.status has 2 partitions but gnss.epochs has 3");
    try (Producer<String, byte[]> running =
        new KafkaProducer<>(settings.withPartitions(2).producer())) {
      for (String station : List.of("A", "B", "C", "D", "E", "F", "G", "H")) {
        var sent =
            running.send(new ProducerRecord<>(Topic.EPOCHS.plainName(), station, new byte[1]));
        assertThat(sent.get().partition()).isEqualTo(Topics.partitionOf(station, 2));
      }
    }
    grow(Topic.STATUS.plainName());
    grow(Topic.STATE.plainName());
    assertRefused(settings, "has 3 partitions but the stations were spread over 2");
  }

  @Test
  void theDiskCapHoldsWhateverIsWritten() throws Exception {
    long capBytes = 20_000_000;

    KafkaSettings settings =
        new KafkaSettings(broker.servers(), "capped.", Map.of(), 1, 1, null, capBytes);
    Topics.ensure(settings);
    try (Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer())) {
      for (int i = 0; i < 600; i++) {
        producer
            .send(new ProducerRecord<>(settings.name(Topic.EPOCHS), "A", new byte[100_000]))
            .get();
      }
    }
    File partition = data.resolve("kafka").resolve(settings.name(Topic.EPOCHS) + "-0").toFile();
    await()
        .atMost(Monitor.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Arrays.stream(partition.listFiles()).mapToLong(File::length).sum())
                    .isBetween(capBytes / 2, capBytes));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a. | STATE | 1 | delete | has cleanup.policy=delete, which would delete state",
        "b. | STATE | 1 | compact,delete | set it to compact",
        "c. | ROSTER | 1 | delete | c.gnss.roster has cleanup.policy=delete",
        "d. | EPOCHS | 1 | compact | all but the last record of each key; set it to delete",
        "e. | NETWORK_STATE | 1 | delete | e.epochwatch-network-network-changelog has cleanup.policy",
        "f. | EVIDENCE | 3 | delete | has 3 partitions but must have one"
      })
  void aTopicOfSomeoneElseThatWouldLoseStateIsRefusedBeforeAnythingIsMade(
      String prefix, Topic topic, int partitions, String policy, String cause) throws Exception {
    KafkaSettings settings = KafkaSettings.of(broker.servers()).withPrefix(prefix);
    create(settings.name(topic), partitions, Map.of("cleanup.policy", policy));

    assertThatThrownBy(() -> Topics.ensure(settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
    assertThat(admin.listTopics().names().get())
        .filteredOn(name -> name.startsWith(prefix))
        .hasSize(1);
  }

  @Test
  void laterDefaultsReachNewAndEarlierTopicsUnlessAnAdministratorHasChosen() throws Exception {
    KafkaSettings settings = KafkaSettings.of(broker.servers()).withPrefix("markers.");
    create(settings.name(Topic.STATUS), 1, Map.of("cleanup.policy", "compact"));
    create(
        settings.name(Topic.STATE),
        1,
        Map.of(
            "cleanup.policy", "compact,delete", "retention.ms", "-1", "delete.retention.ms", "7"));

    Topics.ensure(settings);

    awaitSetting(settings.name(Topic.STATUS), "delete.retention.ms", "1800000");
    awaitSetting(settings.name(Topic.HISTORY), "delete.retention.ms", "1800000");
    awaitSetting(settings.name(Topic.STATE), "delete.retention.ms", "7");
    awaitSetting(settings.name(Topic.STATE), "min.cleanable.dirty.ratio", "0.75");
    awaitSetting(settings.name(Topic.STATUS), "compression.type", "gzip");
    awaitSetting(settings.name(Topic.EVENTS), "compression.type", "producer");
  }

  private static void awaitSetting(String name, String key, String value) {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
    await()
        .atMost(Monitor.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(
                        admin
                            .describeConfigs(List.of(topic))
                            .all()
                            .get()
                            .get(topic)
                            .get(key)
                            .value())
                    .as(key + " of " + name)
                    .isEqualTo(value));
  }

  @Test
  void theSharesOfTheDiskCapLeaveAQuarter() {
    assertThat(Arrays.stream(Topic.values()).mapToInt(topic -> topic.retention.capPercent()).sum())
        .isLessThanOrEqualTo(75);
  }

  @Test
  void aListenerThatFailsOnOneRecordStillGetsTheRestOfTheBatch() throws Exception {
    KafkaSettings settings = KafkaSettings.of(broker.servers()).withPrefix("batch.");
    create(settings.name(Topic.EVENTS), 1, Map.of());
    try (Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer())) {
      for (byte value = 1; value <= 3; value++) {
        producer
            .send(new ProducerRecord<>(settings.name(Topic.EVENTS), "A", new byte[] {value}))
            .get();
      }
    }
    List<Integer> received = new CopyOnWriteArrayList<>();
    try (TopicFollower follower =
        TopicFollower.ofEvents(
            settings,
            10,
            event -> {
              if (event[0] == 2) {
                throw new IllegalStateException("planted");
              }
              received.add((int) event[0]);
            })) {
      await().atMost(Monitor.PATIENCE).until(follower::isCaughtUp);
    }
    assertThat(received).containsExactly(1, 3);
  }

  @Test
  void aFollowerWhoseThreadDiesIsNotAlive() throws Exception {
    KafkaSettings settings = KafkaSettings.of(broker.servers()).withPrefix("feed.");
    create(settings.name(Topic.EVENTS), 1, Map.of());
    try (TopicFollower follower =
            TopicFollower.ofEvents(
                settings,
                1,
                event -> {
                  throw new StackOverflowError("planted");
                });
        Producer<String, byte[]> producer = new KafkaProducer<>(settings.producer())) {
      assertThat(follower.isAlive()).isTrue();

      producer.send(new ProducerRecord<>(settings.name(Topic.EVENTS), "A", new byte[1])).get();

      await()
          .dontCatchUncaughtExceptions()
          .atMost(Monitor.PATIENCE)
          .until(() -> !follower.isAlive());
    }
  }

  private static void create(String topic, int partitions, Map<String, String> config)
      throws Exception {
    admin
        .createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(config)))
        .all()
        .get();
    await().atMost(Monitor.PATIENCE).until(() -> admin.listTopics().names().get().contains(topic));
  }

  private static void grow(String topic) throws Exception {
    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(3))).all().get();
  }

  private static void assertRefused(KafkaSettings settings, String cause) {
    await()
        .atMost(Monitor.PATIENCE)
        .untilAsserted(
            () -> assertThatThrownBy(() -> Topics.ensure(settings)).hasMessageContaining(cause));
  }
}
