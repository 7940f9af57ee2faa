package io.epochwatch.bench;

import static org.awaitility.Awaitility.await;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.network.detection.FailingNetwork;
import io.epochwatch.network.detection.ScriptedStation;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SatelliteFaultKind;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures the processor time that the {@code process} role needs for incident detection over
 * 20,000 stations, of which 2% fail. It measures a calm network first, then one with a faulty
 * satellite, an ionospheric storm and a jammer at once.
 */
public final class NetworkBenchmark {
  private static final int STATIONS = 20_000;
  private static final int ROUNDS = 8;

  private final FailingNetwork network = new FailingNetwork(STATIONS, FailingNetwork.FAULTS, 10, 1);
  private long round = ScriptedStation.FIRST_WINDOW;

  private NetworkBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("network-benchmark");
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(1);
      Topics.ensure(kafka);
      try (Monitor role = Monitor.start(directory, "process", "--kafka", kafka.servers());
          Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
        NetworkBenchmark benchmark = new NetworkBenchmark();
        benchmark.measure("starting", role.awaitReady(), producer);
        benchmark.measure("calm", role, producer);
        benchmark.disturb();
        benchmark.measure("three incidents", role, producer);
        System.out.println(new Committed(kafka).incidents().size() + " incident events");
      }
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  private void disturb() {
    ScriptedStation jammer = network.stations.get(0);
    for (ScriptedStation station : network.stations) {
      station.addAnomaly(SatelliteFaultKind.DRIFT, 1.5, true);
      if (station.position.z() > 5e6) {
        station.flag(SymptomFlag.IRREGULAR, "", round, 2);
      }
      if (station.position.minus(jammer.position).length() < 200e3) {
        station.jam(RadioBand.L1, round);
      }
    }
  }

  private void measure(String label, Monitor role, Producer<String, byte[]> producer)
      throws Exception {
    double before = role.metric("process_cpu_seconds_total");
    for (long end = round + ROUNDS; round < end; round++) {
      network.advance(round);
      for (ScriptedStation station : network.stations) {
        var unused =
            producer.send(
                new ProducerRecord<>(
                    Topic.EVIDENCE.plainName(), station.name, station.at(round).toBytes()));
      }
    }
    long sent = (round - ScriptedStation.FIRST_WINDOW) * STATIONS;
    await()
        .atMost(Duration.ofMinutes(10))
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> role.metric("epochwatch_process_evidence_records_total") >= sent);
    // The last round's judgement and commit.
    Thread.sleep(5_000);
    double seconds = (role.metric("process_cpu_seconds_total") - before) / ROUNDS;
    System.out.printf(
        Locale.ROOT,
        "%s: %.2f s a round, which is %.3f of a core; %.0f records left out%n",
        label,
        seconds,
        seconds / EvidenceWindows.SECONDS,
        role.metric("epochwatch_process_untimely_evidence_records_total"));
  }
}
