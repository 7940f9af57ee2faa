package io.epochwatch.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_COMMIT;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Tools;
import io.epochwatch.failure.UnavailableException;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.broker.KraftNode;
import io.epochwatch.kafka.monitoring.ClusterMonitor;
import io.epochwatch.kafka.monitoring.StalledPartition;
import io.epochwatch.process.StationStage;
import io.epochwatch.process.StreamProcessor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks the repair of hanging transactions. It makes them by running real transactions, and then
 * cutting their markers out of the stopped broker's files.
 */
class StuckCommitTest {
  /** The kinds of hanging transaction. Each uses the partition whose number is its ordinal. */
  private enum Case {
    /** Its event has its marker, but its state and its position in the input have none. */
    COMMITTED,
    ABORTED,
    /** The coordinator has logged the decision and not the completion. */
    DECIDED,
    /** The coordinator's log has lost it, and its position in the input is committed. */
    UNKNOWN_AND_READ,
    UNKNOWN_AND_UNREAD,
    /** Of another program. */
    FOREIGN;

    String transactionalId() {
      return (this == FOREIGN ? "another" : StreamsApplication.STATIONS.plainId()) + "-" + name();
    }

    TopicPartition in(Topic topic) {
      return new TopicPartition(topic.plainName(), ordinal());
    }
  }

  private static final int PARTITIONS = Case.values().length;

  @TempDir static Path stuck;
  @TempDir Path copy;

  @BeforeAll
  static void leaveTransactionsOpen() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(stuck, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(PARTITIONS);
      Topics.ensure(kafka);
      for (Case each : Case.values()) {
        transact(kafka, each);
      }
    }
    List<Long> openPositions = new ArrayList<>();
    LogSegment.of(stuck, LogSegment.TRANSACTIONS)
        .remove(
            batch -> {
              var step = LogSegment.step(batch);
              String id = step.transactionalId();
              if (!id.endsWith("_AND_READ") && !id.endsWith("FOREIGN")) {
                openPositions.add(step.producerId());
              }
              return id.contains("UNKNOWN")
                  || (id.endsWith("DECIDED") && step.state() == COMPLETE_COMMIT);
            });
    LogSegment.of(stuck, "__consumer_offsets-0")
        .remove(batch -> batch.isControlBatch() && openPositions.contains(batch.producerId()));
    for (Case each : Case.values()) {
      LogSegment.of(stuck, each.in(Topic.STATE).toString()).remove(RecordBatch::isControlBatch);
      if (each != Case.COMMITTED) {
        LogSegment.of(stuck, each.in(Topic.EVENTS).toString()).remove(RecordBatch::isControlBatch);
      }
    }
  }

  @Test
  void theEmbeddedBrokerEndsEachTransactionWholeBeforeItIsUsed() throws Exception {
    Tools.run("cp", "-r", stuck + "/.", copy);
    try (EmbeddedBroker broker = EmbeddedBroker.start(copy, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers());

      assertOurTransactionsAreWhole(kafka);
      assertThat(committed(kafka, Case.FOREIGN.in(Topic.EVENTS))).containsExactly("FOREIGN");
    }
  }

  @Test
  void onAnotherBrokerTheStallsAreNamedUntilSettleEndsOurTransactionsAlone() throws Exception {
    Tools.run("cp", "-r", stuck + "/.", copy);
    int port = Tools.freePort();
    KafkaSettings kafka = KafkaSettings.of("localhost:" + port).withPartitions(PARTITIONS);
    MeterRegistry registry = new SimpleMeterRegistry();
    List<UnavailableException> failures = new CopyOnWriteArrayList<>();
    KraftNode node = BrokerCluster.onEmbeddedData(copy, port);
    try (node;
        ClusterMonitor watch =
            new ClusterMonitor(kafka, Duration.ofSeconds(2), registry, failures::add);
        StreamProcessor processor =
            StationStage.start(kafka, copy.resolve("state"), null, registry, failures::add)) {
      watch.followProgress();
      watch.followRestores(processor::restoring);
      FaultSuite.awaitLong()
          .untilAsserted(
              () ->
                  assertThat(watch.stalls())
                      .map(StalledPartition::kind)
                      .contains(StalledPartition.Kind.values()));
      assertThat(watch.isStalled(StreamsApplication.STATIONS)).isTrue();
      assertThat(watch.isStalled(StreamsApplication.NETWORK)).isFalse();
      assertThat(watch.stalls())
          .map(StalledPartition::describe)
          .anyMatch(
              text ->
                  text.matches(
                      "gnss.events-1 has stood still at offset 0 for \\d+ s: an open transaction.*"));
      FaultSuite.awaitLong()
          .untilAsserted(
              () ->
                  assertThat(
                          registry
                              .get("epochwatch.partition.stalled")
                              .tags("kind", "transaction", "topic", "gnss.events", "partition", "1")
                              .gauge()
                              .value())
                      .isGreaterThanOrEqualTo(2));

      Cli settled = Cli.run("settle", "--kafka", kafka.servers());

      assertThat(settled.status()).as(settled.err()).isZero();
      assertThat(settled.out().lines())
          .anyMatch(
              line ->
                  line.matches(
                      ".*changelog-0. It is now committed, as its coordinator had decided."))
          .anyMatch(
              line ->
                  line.matches(".*events-1. It is now aborted, as its coordinator had decided."))
          .anyMatch(
              line -> line.matches(".*events-3. It is now committed, since .* may be repeated."))
          .anyMatch(
              line -> line.matches(".*events-4. It is now aborted, since .* may be repeated."))
          .noneMatch(line -> line.contains("events-5"));
      FaultSuite.awaitLong()
          .untilAsserted(
              () ->
                  assertThat(watch.stalls())
                      .filteredOn(stall -> stall.kind() == StalledPartition.Kind.TRANSACTION)
                      .map(stall -> stall.partition().partition())
                      .containsOnly(Case.FOREIGN.ordinal()));
      assertThat(Cli.run("settle", "--kafka", kafka.servers()).out())
          .isEqualTo("No transaction has been left open.\n");
      assertThat(failures).isEmpty();
    }
  }

  private static void assertOurTransactionsAreWhole(KafkaSettings kafka) throws Exception {
    List<Case> kept = List.of(Case.COMMITTED, Case.DECIDED, Case.UNKNOWN_AND_READ);
    try (Admin admin = Admin.create(kafka.client(Map.of()))) {
      var positions =
          admin
              .listConsumerGroupOffsets(StreamsApplication.STATIONS.plainId())
              .partitionsToOffsetAndMetadata()
              .get();
      assertThat(positions.keySet())
          .containsExactlyInAnyOrderElementsOf(
              kept.stream().map(each -> each.in(Topic.EPOCHS)).toList());
    }
    try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
      for (Case each : List.of(Case.values()).subList(0, Case.FOREIGN.ordinal())) {
        for (Topic topic : List.of(Topic.EVENTS, Topic.STATE)) {
          producer.send(record(each.in(topic), "later")).get();
          assertThat(committed(kafka, each.in(topic)))
              .as("%s in %s", each, topic)
              .isEqualTo(kept.contains(each) ? List.of(each.name(), "later") : List.of("later"));
        }
      }
    }
  }

  @SuppressWarnings("removal") // The only other source of group metadata is a member of the group.
  private static void transact(KafkaSettings kafka, Case each) throws Exception {
    try (Producer<String, byte[]> input = new KafkaProducer<>(kafka.producer())) {
      input.send(record(each.in(Topic.EPOCHS), "input")).get();
    }
    Properties properties = kafka.producer();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, each.transactionalId());
    try (Producer<String, byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(record(each.in(Topic.EVENTS), each.name())).get();
      producer.send(record(each.in(Topic.STATE), each.name())).get();
      if (each != Case.FOREIGN) {
        producer.sendOffsetsToTransaction(
            Map.of(each.in(Topic.EPOCHS), new OffsetAndMetadata(1)),
            new ConsumerGroupMetadata(StreamsApplication.STATIONS.plainId()));
      }
      if (each == Case.ABORTED) {
        producer.abortTransaction();
      } else {
        producer.commitTransaction();
      }
      // The markers follow the answer.
      try (Admin admin = Admin.create(kafka.client(Map.of()))) {
        String id = each.transactionalId();
        FaultSuite.awaitLong()
            .until(
                () ->
                    admin
                        .describeTransactions(List.of(id))
                        .description(id)
                        .get()
                        .state()
                        .name()
                        .startsWith("COMPLETE"));
      }
    }
  }

  private static ProducerRecord<String, byte[]> record(TopicPartition partition, String text) {
    return new ProducerRecord<>(
        partition.topic(), partition.partition(), text, text.getBytes(UTF_8));
  }

  private static List<String> committed(KafkaSettings kafka, TopicPartition partition) {
    List<String> keys = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(kafka.consumer())) {
      PartitionReader.readAll(consumer, partition, record -> keys.add(record.key()));
    }
    return keys;
  }
}
