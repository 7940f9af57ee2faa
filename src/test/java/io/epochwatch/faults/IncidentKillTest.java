package io.epochwatch.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.network.detection.IngestedStation;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills processors while a simulated jammer spreads. The incident's events must equal those of a
 * run without kills.
 */
@Tag("long")
class IncidentKillTest {
  private static final int STATIONS = 8;
  private static final int KILLS = FaultSuite.size(4, 12);
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:55:00");
  private static final int ONSET_SECONDS = 120;
  private static final int SECONDS_PER_KILL = 60;
  private static final int END_SECONDS = ONSET_SECONDS + KILLS * SECONDS_PER_KILL;
  private static final int SECONDS = END_SECONDS + 400;

  @TempDir Path directory;

  private final Constellation sky = new Constellation(START);

  /**
   * Every second kill hits the processor that runs the network stage. Both processors check
   * stations.
   */
  @Test
  void killsDuringAnIncidentGiveTheEventsOfAnUndisturbedRun() throws Exception {
    List<String> expected =
        IngestedStation.evaluate(
                stations().stream().flatMap(one -> one.evidence(SECONDS).stream()).toList())
            .stream()
            .map(told -> new String(IncidentJson.toBytes(told.incident()), UTF_8))
            .toList();
    assertThat(String.join("\n", expected)).contains("\"open\"", "\"changed\"", "\"closed\"");
    Random random = new Random(7);
    Monitor[] processors = new Monitor[2];
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(4);
      Topics.ensure(kafka);
      try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
        List<IngestedStation> stations = stations();
        processors[0] = start(0, kafka);
        processors[1] = start(1, kafka);
        processors[0].awaitReady();
        processors[1].awaitReady();
        feed(stations, ONSET_SECONDS, producer);
        int judgesKilled = 0;
        for (int kill = 0; kill < KILLS; kill++) {
          int before = 30 + random.nextInt(SECONDS_PER_KILL - 30);
          int judge = networkProcessorAfter(processors, () -> feed(stations, before, producer));
          int victim = kill % 2 == 0 ? judge : 1 - judge;
          judgesKilled += victim == judge ? 1 : 0;
          processors[victim].close();
          processors[victim] = start(victim, kafka);
          feed(stations, SECONDS_PER_KILL - before, producer);
          processors[victim].awaitReady();
        }
        feed(stations, SECONDS - END_SECONDS, producer);

        FaultSuite.awaitLong()
            .untilAsserted(() -> assertThat(new Committed(kafka).incidents()).isEqualTo(expected));
        FaultSuite.measured(
            "%d kills, %d of them of the network stage; %d incident events",
            KILLS, judgesKilled, expected.size());
      } finally {
        Arrays.stream(processors).filter(Objects::nonNull).forEach(Monitor::close);
      }
    }
  }

  /** Sends the records, and returns the index of the processor that then reads the evidence. */
  private static int networkProcessorAfter(Monitor[] processors, Runnable feeding)
      throws Exception {
    String metric = "epochwatch_process_evidence_records_total";
    double first = processors[0].metric(metric);
    double second = processors[1].metric(metric);
    feeding.run();
    FaultSuite.awaitLong()
        .until(() -> processors[0].metric(metric) + processors[1].metric(metric) > first + second);
    return processors[0].metric(metric) > first ? 0 : 1;
  }

  /** A jammer that reaches one more station at each kill. */
  private List<IngestedStation> stations() {
    return IntStream.range(0, STATIONS)
        .mapToObj(
            i -> {
              double from = ONSET_SECONDS + Math.max(0, i - 3) * 0.7 * SECONDS_PER_KILL;
              Fault jam = new Fault(from, END_SECONDS, Effect.Interference.onL1(8));
              return new IngestedStation(
                  "S" + i, "caster", Scenario.healthy(i, START).at(52, 4 + 0.2 * i).with(jam), sky);
            })
        .toList();
  }

  /** At twenty times the stations' pace. */
  private static void feed(
      List<IngestedStation> stations, int seconds, Producer<String, byte[]> producer) {
    for (int second = 0; second < seconds; second++) {
      for (IngestedStation station : stations) {
        station.next(
            record -> {
              var unused =
                  producer.send(
                      new ProducerRecord<>(
                          Topic.EPOCHS.plainName(),
                          station.name,
                          StationRecordSerde.toBytes(record)));
            });
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  private Monitor start(int instance, KafkaSettings kafka) throws IOException {
    return Monitor.start(directory.resolve("p" + instance), "process", "--kafka", kafka.servers());
  }
}
