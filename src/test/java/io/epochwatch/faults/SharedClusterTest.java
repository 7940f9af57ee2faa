package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.kafka.Application;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.KraftNode;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Somebody else's cluster: a prefix, a principal for each role, and settings that are refused. */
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
    try (LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(2));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor ingest =
            Monitor.start(directory, "ingest", caster.url("*"), "--config", config("ingest"));
        Monitor process = Monitor.start(directory, "process", "--config", config("process"));
        Monitor serve = Monitor.start(directory, "serve", "--config", config("serve"))) {
      List<Monitor> roles = List.of(ingest.awaitReady(), process.awaitReady(), serve.awaitReady());
      Suite.patiently().until(() -> serve.metric("gnss_epochs_total") > 0);
      Suite.patiently()
          .until(
              () ->
                  serve.metric("epochwatch_consumer_lag_records{group=\"trial.epochwatch-process\"")
                      >= 0);
      for (Application application : Application.values()) {
        String id = kafka.id(application);
        Suite.patiently()
            .untilAsserted(
                () ->
                    assertThat(cluster.admin.listTransactions().all().get())
                        .map(TransactionListing::transactionalId)
                        .anyMatch(each -> each.startsWith(id)));
        if (Suite.FULL) {
          Suite.patiently()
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
  void theBrokersThatAreUpDoNotDecideTheReplication() throws Exception {
    int port = Tools.freePort();
    Map<String, String> firstOfThree =
        Brokers.properties(0, "PLAINTEXT", port, List.of(Tools.freePort()));
    firstOfThree.put("offsets.topic.replication.factor", "3");
    KraftNode node =
        KraftNode.start(directory.resolve("first-of-three"), Brokers.CLUSTER_ID, firstOfThree);
    try (node) {
      assertThatThrownBy(() -> Topics.ensure(KafkaSettings.of("localhost:" + port)))
          .hasMessageContainingAll("too few brokers for 3 copies", "kafka.replication");
    }
  }

  private static Path config(String user) throws Exception {
    return cluster.config(user, PREFIX);
  }
}
