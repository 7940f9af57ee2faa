package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.epochwatch.Cli;
import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.KraftNode;
import io.epochwatch.process.StationStage;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the roles on a cluster that others administer: with a topic prefix, a principal and ACLs for
 * each role, and a policy that refuses topic settings.
 */
class SharedClusterTest {
  private static final String PREFIX = "trial.";

  @TempDir static Path directory;
  private static ManagedCluster cluster;

  @BeforeAll
  static void start() throws Exception {
    cluster = new ManagedCluster(directory);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void theListedRightsAreEnoughAndEveryRoleEndsWhenItsTopicsHaveGone() throws Exception {
    for (String role : List.of("ingest", "process", "serve", "tools")) {
      cluster.grant(role, Cli.run("acls", role, "--kafka-prefix", PREFIX).out().lines().toList());
    }
    KafkaSettings kafka = cluster.settings("admin", PREFIX);
    List<String> topics = Stream.of(Topic.values()).map(kafka::name).toList();
    HttpServer chat =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    chat.start();
    Map<String, Object> notify =
        Map.of("notify", List.of(Map.of("url", "http://127.0.0.1:" + chat.getAddress().getPort())));
    try (LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(2));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor ingest =
            Monitor.start(directory, "ingest", caster.url("*"), "--config", config("ingest"));
        Monitor process = Monitor.start(directory, "process", "--config", config("process"));
        Monitor serve =
            Monitor.start(
                directory, "serve", "--config", cluster.config("serve", PREFIX, notify))) {
      List<Monitor> roles = List.of(ingest.awaitReady(), process.awaitReady(), serve.awaitReady());
      FaultSuite.awaitLong().until(() -> serve.metric("gnss_epochs_total") > 0);
      FaultSuite.awaitLong()
          .until(
              () ->
                  serve.metric("epochwatch_consumer_lag_records{group=\"trial.epochwatch-process\"")
                      >= 0);
      FaultSuite.awaitLong()
          .untilAsserted(
              () ->
                  assertThat(cluster.admin.listGroups().all().get())
                      .map(GroupListing::groupId)
                      .contains(kafka.group(Topic.NOTIFY_GROUP)));
      for (StreamsApplication application : StreamsApplication.values()) {
        String id = kafka.id(application);
        FaultSuite.awaitLong()
            .untilAsserted(
                () ->
                    assertThat(cluster.admin.listTransactions().all().get())
                        .map(TransactionListing::transactionalId)
                        .anyMatch(each -> each.startsWith(id)));
        if (FaultSuite.FULL) {
          FaultSuite.awaitLong()
              .until(
                  () ->
                      !cluster
                          .admin
                          .listConsumerGroupOffsets(id)
                          .partitionsToOffsetAndMetadata()
                          .get()
                          .isEmpty());
        }
      }
      assertThat(Cli.run("tail", "events", "--no-follow", "--config", config("tools")).out())
          .contains("\"type\":\"link\"");
      assertThat(Cli.run("accept", "SIM0001", "--config", config("tools")).status()).isZero();

      assertThat(ManagedCluster.DENIED).allMatch(denial -> denial.startsWith("User:lacking"));
      assertThat(cluster.admin.listTopics().names().get())
          .containsAll(topics)
          .noneMatch(name -> name.startsWith("gnss."));
      assertThat(cluster.admin.listGroups().all().get())
          .map(GroupListing::groupId)
          .contains("trial.epochwatch-ingest")
          .noneMatch(id -> id.startsWith("epochwatch"));
      assertThat(ingest.output() + process.output() + serve.output())
          .contains("Kafka refuses these topic settings, so its own apply: ");
      ConfigResource state = new ConfigResource(ConfigResource.Type.TOPIC, kafka.name(Topic.STATE));
      var settings = cluster.admin.describeConfigs(List.of(state)).all().get().get(state);
      assertThat(settings.get("cleanup.policy").value()).isEqualTo("compact");
      assertThat(settings.get("message.timestamp.type").value()).isEqualTo("LogAppendTime");

      cluster.admin.deleteTopics(topics).all().get();

      for (Monitor role : roles) {
        assertThat(role.awaitExit()).isEqualTo(2);
        assertThat(role.output())
            .contains("has lost", "Start again")
            .doesNotContain("\tat ", "s3cret");
      }
    } finally {
      chat.stop(0);
    }
  }

  @Test
  void aProcessorWithoutTheRightToItsTransactionalIdSaysSoAndEnds() throws Exception {
    String prefix = "lacking.";
    Topics.ensure(cluster.settings("admin", prefix).withPartitions(2));
    Stream<String> rights =
        Cli.run("acls", "process", "--existing-topics", "--kafka-prefix", prefix).out().lines();
    cluster.grant(
        "lacking",
        rights
            .filter(line -> !line.startsWith("--transactional-id lacking.epochwatch-process"))
            .toList());

    try (Monitor process =
        Monitor.start(
            directory.resolve("lacking"),
            "process",
            "--config",
            cluster.config("lacking", prefix))) {
      assertThat(process.awaitExit()).isEqualTo(2);
      assertThat(process.output())
          .containsIgnoringCase("transactional id")
          .contains("epochwatch acls")
          .doesNotContain("\tat ");
    }
  }

  @Test
  void theRightsListedForSettleAreEnough() throws Exception {
    String prefix = "open.";
    KafkaSettings kafka = cluster.settings("admin", prefix).withPartitions(2);
    Topics.ensure(kafka);
    cluster.grant(
        "settle", Cli.run("acls", "settle", "--kafka-prefix", prefix).out().lines().toList());
    String group = kafka.id(StreamsApplication.STATIONS);
    cluster.admin.listConsumerGroupOffsets(group).all().get();
    Properties properties = kafka.producer();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, group + "-1");
    try (Producer<String, byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      producer.beginTransaction();
      producer
          .send(new ProducerRecord<>(kafka.name(Topic.EVENTS), "A", new byte[] {'{', '}'}))
          .get();
      Path config = cluster.config("settle", prefix);
      assertThat(Cli.run("settle", "--config", config).out())
          .as("a running one")
          .startsWith("No transaction");
      cluster.emptyTheCoordinatorsLog();

      Cli settled = Cli.run("settle", "--config", config);

      assertThat(settled.out())
          .as(settled.err())
          .contains("open.gnss.events-", "It is now committed");
      assertThat(new Committed(kafka).events()).containsKey("A");
      producer.commitTransaction();
    }
  }

  @Test
  void aProcessorDropsItsCopyOfAChangelogThatWasMadeAnew() throws Exception {
    KafkaSettings kafka = cluster.settings("admin", "anew.").withPartitions(1);
    Path state = directory.resolve("anew");
    Topics.ensure(kafka);
    startAndStopProcessor(kafka, state);
    Path copy =
        Files.createDirectories(
            state
                .resolve(BrokerCluster.CLUSTER_ID)
                .resolve(kafka.id(StreamsApplication.STATIONS))
                .resolve("0_7"));
    Path file = Files.createFile(copy.resolve("data"));
    startAndStopProcessor(kafka, state);
    assertThat(file).exists();

    String changelog = kafka.name(Topic.STATE);
    cluster.admin.deleteTopics(List.of(changelog)).all().get();
    FaultSuite.awaitLong()
        .until(() -> !cluster.admin.listTopics().names().get().contains(changelog));
    Topics.ensure(kafka);
    startAndStopProcessor(kafka, state);

    assertThat(file).doesNotExist();
  }

  @Test
  void theBrokersThatAreUpDoNotDecideTheReplication() throws Exception {
    int port = Tools.freePort();
    Map<String, String> firstOfThree =
        BrokerCluster.properties(0, "PLAINTEXT", port, List.of(Tools.freePort()));
    firstOfThree.put("offsets.topic.replication.factor", "3");
    KraftNode node =
        KraftNode.start(
            directory.resolve("first-of-three"), BrokerCluster.CLUSTER_ID, firstOfThree);
    try (node) {
      assertThatThrownBy(() -> Topics.ensure(KafkaSettings.of("localhost:" + port)))
          .hasMessageContainingAll("too few brokers for 3 copies", "kafka.replication");
    }
  }

  private static void startAndStopProcessor(KafkaSettings kafka, Path state) throws Exception {
    StationStage.start(kafka, state, null, new SimpleMeterRegistry(), failure -> {}).close();
  }

  private static Path config(String user) throws Exception {
    return cluster.config(user, PREFIX);
  }
}
