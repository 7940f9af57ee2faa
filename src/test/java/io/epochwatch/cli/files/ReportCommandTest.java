package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Simulated;
import io.epochwatch.anubis.live.PeriodicReports;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.Recorded;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests the commands that read a station's records back from Kafka. {@code report} must give the
 * same result as {@code check} gives for the capture that was ingested.
 */
class ReportCommandTest {
  private static final String STATION = "SIM";
  private static final String NEXT_HOUR = "2025-03-05T02:00";

  @TempDir static Path folder;
  private static Path capture;
  private static EmbeddedBroker broker;
  private static KafkaSettings kafka;

  @BeforeAll
  @SuppressWarnings("FutureReturnValueIgnored") // Closing waits, and the tests count the epochs.
  static void storeSeventyMinutes() throws Exception {
    capture = Simulated.capture(folder, STATION, Simulated.healthy().every(60), 4200);
    broker = EmbeddedBroker.start(folder.resolve("data"), 0);
    kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
    Topics.ensure(kafka);
    try (var producer = new KafkaProducer<String, byte[]>(kafka.producer())) {
      for (StationRecord record : Recorded.of(capture).records()) {
        producer.send(
            new ProducerRecord<>(
                Topic.EPOCHS.plainName(), STATION, StationRecordSerde.toBytes(record)));
      }
    }
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static Cli report(Object... arguments) {
    return Cli.run(
        Stream.concat(Stream.of("report", "--kafka", broker.servers()), Stream.of(arguments))
            .toArray());
  }

  private static String checked(Object... filters) {
    return CheckCommandTest.check(
            Stream.concat(Stream.of(capture, "--xtr", "-"), Stream.of(filters)).toArray())
        .out();
  }

  @Test
  void theReportEqualsThatOfCheckForTheWholeAndForASpan() {
    assertThat(report(STATION, "--xtr", "-").out()).contains("=GPSSUM").isEqualTo(checked());
    assertThat(report(STATION, "--xtr", "-", "--to", NEXT_HOUR).out())
        .isEqualTo(checked("--to", NEXT_HOUR))
        .isNotEqualTo(checked());
  }

  @Test
  void anUnknownStationAndAnEmptySpanGetDifferentMessages() {
    Cli unknown = report("NONE");
    Cli empty = report(STATION, "--from", "2030-01-01");

    assertThat(List.of(unknown, empty)).extracting(Cli::status).containsOnly(2);
    assertThat(unknown.err()).contains("no epochs are stored");
    assertThat(empty.err()).contains("none of its 70 stored epochs lies between");
  }

  @Test
  void tailPrintsTheStoredEpochs() {
    Cli run = Cli.run("tail", "epochs", "--from-start", "--no-follow", "--kafka", broker.servers());

    assertThat(run.out()).hasLineCount(70).contains("\"gpsTime\":\"2025-03-05T02:09:00\"");
  }

  @Test
  void aFinishedHourGetsItsReportAutomatically() {
    Path reports = folder.resolve("reports");
    Path firstHour = reports.resolve("SIM/SIM_20250640100_01H.xtr");
    ReportsSection section =
        new ReportsSection(reports, ReportsSection.Period.HOUR, Set.of(ReportsSection.Format.XTR));

    PeriodicReports service = new PeriodicReports(kafka, section);
    try (service) {
      await().atMost(Monitor.PATIENCE).until(() -> Files.exists(firstHour));
    }

    assertThat(firstHour).hasContent(checked("--to", NEXT_HOUR));
  }
}
