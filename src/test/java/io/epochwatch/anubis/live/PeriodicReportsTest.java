package io.epochwatch.anubis.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.Simulated;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.Recorded;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicExtent;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts what hourly reports read from Kafka. {@code -Dstations=500} makes it a measurement. */
class PeriodicReportsTest {
  private static final int STATIONS = Integer.getInteger("stations", 12);
  private static final int STEP_SECONDS = Integer.getInteger("step", 120);

  @TempDir Path folder;

  @Test
  void eachRecordIsReadTwiceAndARestartReadsOnlyWhatIsNewOrStillToBeReported() throws Exception {
    Path capture =
        Simulated.capture(
            folder, "SIM", Simulated.healthy().every(STEP_SECONDS), 3600 + 3 * STEP_SECONDS);
    List<StationRecord> records = Recorded.of(capture).records();
    List<StationRecord> early = records.subList(0, records.size() - 1);
    long stored = (long) STATIONS * records.size();
    ReportsSection section =
        new ReportsSection(
            folder.resolve("reports"),
            ReportsSection.Period.HOUR,
            Set.of(ReportsSection.Format.XTR));

    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("data"), 0)) {
      KafkaSettings kafka =
          KafkaSettings.of(broker.servers()).withPartitions(Math.max(1, STATIONS / 40));
      Topics.ensure(kafka);
      store(kafka, early);
      long startNanos = System.nanoTime();
      try (PeriodicReports first = new PeriodicReports(kafka, section)) {
        awaitReports("0100");
        System.out.printf(
            "%d reports from %d records: %d read, %.1f s of processor time in %.1f s%n",
            STATIONS,
            stored,
            first.recordsRead(),
            reportThreadSeconds(),
            (System.nanoTime() - startNanos) / 1e9);
        assertThat(first.recordsRead()).isBetween(stored, 2 * stored + STATIONS * 10L);
      }

      // The first hour is done. The second gets its last epoch while the service is down.
      store(kafka, records.subList(early.size(), records.size()));
      for (int station = 0; station < STATIONS; station++) {
        Files.deleteIfExists(report(station, "0200"));
      }
      long secondHour = records.size() - 1L - lastOfFirstHour(records);
      try (PeriodicReports second = new PeriodicReports(kafka, section)) {
        await().atMost(Monitor.PATIENCE).until(() -> second.recordsRead() >= STATIONS);
        store(
            kafka,
            Simulated.records(
                Scenario.healthy(1, Simulated.START.plusSeconds(7200)), 1, Epoch.class));
        awaitReports("0200");
        System.out.printf("after a restart: %d read%n", second.recordsRead());
        assertThat(second.recordsRead())
            .isLessThanOrEqualTo(STATIONS * (secondHour + 3))
            .isLessThan(stored / 2);
      }
    }

    assertThat(Files.readString(report(0, "0200")).replace("S000", "SIM ").lines())
        .anyMatch(line -> line.startsWith("=XYZGPS"))
        .containsExactlyElementsOf(
            Cli.run("check", capture, "--from", "2025-03-05T02:00", "--xtr", "-")
                .out()
                .lines()
                .toList());
  }

  @Test
  void anIndexThatDoesNotFitTheTopicIsPassedOver() throws IOException {
    TopicExtent topic = new TopicExtent("a", Map.of(0, 0L), Map.of(0, 8L));
    SpanIndex index = new SpanIndex(1_000);
    Epoch epoch = Simulated.records(Simulated.healthy(), 1, Epoch.class).get(0);
    index.add(new ConsumerRecord<>("epochs", 0, 7, "S", StationRecordSerde.toBytes(epoch)), 0);
    new IndexFile(folder, topic).write(index);

    assertThat(read(topic, 1_000).nextOffsets).isEqualTo(Map.of(0, 8L));
    assertThat(read(topic, 1_000).stations.get("S").periods).hasSize(1);
    assertThat(read(topic, 2_000).nextOffsets).isEmpty();
    assertThat(read(new TopicExtent("b", Map.of(0, 0L), Map.of(0, 8L)), 1_000).nextOffsets)
        .isEmpty();
    assertThat(read(new TopicExtent("a", Map.of(0, 0L), Map.of(0, 5L)), 1_000).nextOffsets)
        .isEmpty();
    assertThat(read(new TopicExtent("a", Map.of(0, 20L), Map.of(0, 30L)), 1_000).stations)
        .isEmpty();
    byte[] whole = Files.readAllBytes(folder.resolve(IndexFile.NAME));
    Files.write(folder.resolve(IndexFile.NAME), Arrays.copyOf(whole, whole.length - 9));
    assertThat(read(topic, 1_000).nextOffsets).isEmpty();
  }

  private SpanIndex read(TopicExtent topic, long periodNanos) {
    return new IndexFile(folder, topic).read(periodNanos, 0);
  }

  private static int lastOfFirstHour(List<StationRecord> records) {
    return IntStream.range(0, records.size())
        .filter(
            index ->
                records.get(index) instanceof Epoch epoch
                    && epoch.time().secondsSince(Simulated.START) < 3600)
        .max()
        .orElseThrow();
  }

  private static double reportThreadSeconds() {
    Thread thread =
        Thread.getAllStackTraces().keySet().stream()
            .filter(each -> each.getName().equals("reports"))
            .findAny()
            .orElseThrow();
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()) / 1e9;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing waits, and the test counts the records.
  private static void store(KafkaSettings kafka, List<? extends StationRecord> records) {
    try (var producer = new KafkaProducer<String, byte[]>(kafka.producer())) {
      for (StationRecord record : records) {
        byte[] value = StationRecordSerde.toBytes(record);
        for (int station = 0; station < STATIONS; station++) {
          producer.send(new ProducerRecord<>(kafka.name(Topic.EPOCHS), name(station), value));
        }
      }
    }
  }

  private void awaitReports(String time) {
    await()
        .atMost(Monitor.PATIENCE.multipliedBy(1 + STATIONS / 100))
        .pollInterval(Duration.ofMillis(300))
        .until(
            () ->
                IntStream.range(0, STATIONS)
                    .allMatch(station -> Files.exists(report(station, time))));
  }

  private Path report(int station, String time) {
    return folder
        .resolve("reports")
        .resolve(name(station))
        .resolve(name(station) + "_2025064" + time + "_01H.xtr");
  }

  private static String name(int station) {
    return "S%03d".formatted(station);
  }
}
