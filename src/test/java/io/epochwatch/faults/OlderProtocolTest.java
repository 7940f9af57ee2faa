package io.epochwatch.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.PartitionReader;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that {@code settle} writes no marker under the transaction protocol of Kafka 3, in which
 * one producer epoch serves many transactions. The test aborts a transaction, and cuts its marker
 * out of the stopped broker's files.
 */
class OlderProtocolTest {
  private static final String ID = StreamsApplication.STATIONS.plainId() + "-older";
  private static final String FEATURE = "transaction.version";
  private static final TopicPartition EVENTS = new TopicPartition(Topic.EVENTS.plainName(), 0);

  @TempDir Path data;

  @Test
  void anAbortedTransactionIsNamedAndItsEventReachesNoConsumer() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
      Topics.ensure(kafka);
      setVersion(kafka, 1, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE);
      abortAnEvent(kafka);
    }
    LogSegment.of(data, EVENTS.toString()).remove(batch -> batch.isControlBatch());

    try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers());
      assertNamedAndLeftOpen(kafka);
      // A restarted processor raises the epoch, which under version 2 would mean "decided".
      startProducer(kafka).close();
      assertNamedAndLeftOpen(kafka);
      setVersion(kafka, 2, FeatureUpdate.UpgradeType.UPGRADE);
      assertNamedAndLeftOpen(kafka);
    }
  }

  private static void assertNamedAndLeftOpen(KafkaSettings kafka) {
    Cli settled = Cli.run("settle", "--kafka", kafka.servers());
    List<String> committed = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(kafka.consumer())) {
      PartitionReader.readAll(consumer, EVENTS, record -> committed.add(record.key()));
    }
    assertThat(committed).isEmpty();
    assertThat(settled.err()).isEmpty();
    assertThat(settled.out())
        .hasLineCount(1)
        .contains(ID + " open in gnss.events-0 from offset 0. Nothing was written");
    assertThat(settled.status()).isEqualTo(2);
  }

  private static void abortAnEvent(KafkaSettings kafka) throws Exception {
    try (Producer<String, byte[]> producer = startProducer(kafka);
        Admin admin = Admin.create(kafka.client(Map.of()))) {
      // This makes the broker create __consumer_offsets, as a processor's first start does.
      admin.listConsumerGroupOffsets(StreamsApplication.STATIONS.plainId()).all().get();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(EVENTS.topic(), "ABORTED", "{}".getBytes(UTF_8))).get();
      producer.abortTransaction();
      FaultSuite.awaitLong()
          .until(
              () ->
                  admin.describeTransactions(List.of(ID)).description(ID).get().state()
                      == TransactionState.COMPLETE_ABORT);
    }
  }

  private static Producer<String, byte[]> startProducer(KafkaSettings kafka) {
    Properties properties = kafka.producer();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, ID);
    Producer<String, byte[]> producer = new KafkaProducer<>(properties);
    producer.initTransactions();
    return producer;
  }

  private static void setVersion(KafkaSettings kafka, int level, FeatureUpdate.UpgradeType type)
      throws Exception {
    try (Admin admin = Admin.create(kafka.client(Map.of()))) {
      var update = Map.of(FEATURE, new FeatureUpdate((short) level, type));
      admin.updateFeatures(update, new UpdateFeaturesOptions()).all().get();
      FaultSuite.awaitLong().until(() -> version(admin) == level);
    }
  }

  private static int version(Admin admin) throws Exception {
    return admin
        .describeFeatures()
        .featureMetadata()
        .get()
        .finalizedFeatures()
        .get(FEATURE)
        .maxVersionLevel();
  }
}
