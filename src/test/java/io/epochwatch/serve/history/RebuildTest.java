package io.epochwatch.serve.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Simulated;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.history.HistoryTopics;
import io.epochwatch.kafka.history.LegacyEventReader;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the monitor as a process against a real broker, and checks that its history agrees with
 * {@code report} and can be read again from Kafka.
 */
class RebuildTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, String> FIGURES_BY_GRADE =
      Map.of(
          "epochs", "availabilityPercent",
          "completeness", "completenessPercent",
          "slips", "slipsPerThousand",
          "multipath", "multipathMeters");

  @TempDir Path folder;

  @Test
  void theHistoryAgreesWithReportAndIsRebuiltFromItsTopicAndOlderSummaries() throws Exception {
    Fault slips = new Fault(1000, 4000, new Effect.RandomSlips(0.02, 0, 90));
    Path capture =
        Simulated.capture(
            folder,
            "SIM",
            Simulated.healthy().every(30).with(slips, Fault.outage(5000, 5300)),
            7200);
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
      Topics.ensure(kafka);
      storeEvents(kafka, new Monitored().sends(61));

      try (Monitor run =
          Monitor.start(folder, "run", capture, "--kafka", broker.servers()).awaitReady()) {
        await()
            .atMost(Monitor.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(
                            JSON.readTree(run.get("/api/v1/stations/SIM/history"))
                                .path("epochs")
                                .asInt())
                        .isEqualTo(230));
        assertAgree(
            JSON.readTree(run.get("/api/v1/stations/SIM/history")),
            JSON.readTree(
                Cli.run("report", "SIM", "--kafka", broker.servers(), "--json", "-").out()));
      }
      // The first hour is old enough to count, and the second came after the history began.
      storeEvents(kafka, new Monitored().sends(121));

      History history = rebuilt(kafka);

      assertThat(new HistoryTotals(7200, history.entries("SIM", 0, Long.MAX_VALUE)).epochs())
          .isEqualTo(230);
      assertThat(history.skyJson("SIM")).startsWith("{\"cells\":[{");
      assertThat(Monitored.hours(history, 0, 2).epochs()).isEqualTo(120);

      // The daily sums alone, as when all hours and events have expired.
      History later = new History(InstantSource.system(), () -> true);
      DailySumsWriter writer = DailySumsWriter.start(kafka, history);
      TopicFollower days = HistoryTopics.followDays(kafka, later::takeDay);
      try (writer;
          days) {
        await()
            .atMost(Monitor.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(
                            new HistoryTotals(7200, later.entriesOrSums("SIM", 0, Long.MAX_VALUE))
                                .epochs())
                        .isEqualTo(230));
      }
    }
  }

  private static void assertAgree(JsonNode history, JsonNode report) {
    JsonNode grades = report.findValue("grades");
    FIGURES_BY_GRADE.forEach(
        (grade, figure) ->
            assertThat(history.required(figure).asDouble())
                .as(grade)
                .isPositive()
                .isCloseTo(grades.required(grade).required("measured").asDouble(), within(0.006)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing waits, and the test counts the epochs.
  private static void storeEvents(KafkaSettings kafka, Monitored station) {
    try (var producer = new KafkaProducer<String, byte[]>(kafka.producer())) {
      station.events.forEach(
          event ->
              producer.send(
                  new ProducerRecord<>(
                      kafka.name(Topic.EVENTS), Monitored.NAME, EventJson.toBytes(event))));
    }
  }

  private static History rebuilt(KafkaSettings kafka) throws Exception {
    History history = new History(InstantSource.system(), () -> true);
    TopicFollower feed = HistoryTopics.followHours(kafka, history::take);

    LegacyEventReader earlier = LegacyEventReader.read(kafka, history::importSummaries);
    try (feed;
        earlier) {
      await().atMost(Monitor.PATIENCE).until(() -> feed.isCaughtUp() && history.isComplete());
    }
    return history;
  }
}
