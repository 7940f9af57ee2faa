package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Undisturbed;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.sim.Constellation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills processors at random moments. Events and statuses must equal those of a run without kills.
 */
class ProcessorKillTest {
  private static final int STATIONS = 24;
  private static final int KILLS = FaultSuite.size(2, 20);
  private static final GpsTime START = GpsTime.parse("2025-03-05T00:55:00");
  private static final String EPOCHS = "epochwatch_process_epochs_total";

  @TempDir Path directory;

  private volatile boolean feeding = true;

  @Test
  void killedProcessorsGiveExactlyTheEventsAndCountsOfAnUndisturbedRun() throws Exception {
    Random random = new Random(7);
    Monitor[] processors = new Monitor[2];
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers()).withPartitions(4);
      Topics.ensure(kafka);
      Committed committed = new Committed(kafka);
      CompletableFuture<Undisturbed> feed = CompletableFuture.supplyAsync(() -> feed(kafka));
      try {
        for (int i = 0; i < processors.length; i++) {
          processors[i] = start(i, kafka);
        }
        for (int kill = 0; kill < KILLS; kill++) {
          int victim = awaitWork(processors, random);
          Thread.sleep(random.nextInt(3_000));
          processors[victim].close();
          processors[victim] = start(victim, kafka);
        }
        awaitWork(processors, random);
        feeding = false;
        Undisturbed expected = feed.get();
        FaultSuite.awaitLong()
            .untilAsserted(() -> assertThat(committed.statuses()).isEqualTo(expected.statuses()));
        assertThat(committed.events()).isEqualTo(expected.events()).hasSize(STATIONS);
        assertTwoServersAgree(kafka, FaultSuite.count(committed.epochTimes()));
        FaultSuite.measured(
            "%d kills of processors; %d epochs, %d events",
            KILLS, FaultSuite.count(committed.epochTimes()), FaultSuite.count(expected.events()));
      } finally {
        feeding = false;
        Arrays.stream(processors).filter(Objects::nonNull).forEach(Monitor::close);
      }
    }
  }

  private Monitor start(int instance, KafkaSettings kafka) throws IOException {
    return Monitor.start(directory.resolve("p" + instance), "process", "--kafka", kafka.servers());
  }

  /** Waits until both are in the group, and returns one that is checking epochs. */
  private static int awaitWork(Monitor[] processors, Random random) throws Exception {
    double[] before = new double[processors.length];
    for (int i = 0; i < processors.length; i++) {
      before[i] = processors[i].awaitReady().metric(EPOCHS);
    }
    int first = random.nextInt(2);
    FaultSuite.awaitLong()
        .until(
            () ->
                processors[0].metric(EPOCHS) + processors[1].metric(EPOCHS)
                    > before[0] + before[1]);
    return processors[first].metric(EPOCHS) > before[first] ? first : 1 - first;
  }

  private void assertTwoServersAgree(KafkaSettings kafka, int epochs) throws Exception {
    try (Monitor one = Monitor.start(directory, "serve", "--kafka", kafka.servers());
        Monitor two = Monitor.start(directory, "serve", "--kafka", kafka.servers())) {
      assertThat(counters(one.awaitReady())).isEqualTo(counters(two.awaitReady()));
      assertThat(one.metric("gnss_epochs_total")).isEqualTo(epochs);
    }
  }

  private static List<String> counters(Monitor server) throws Exception {
    return server
        .get("/metrics")
        .lines()
        .filter(line -> line.matches("gnss_\\w+_total.*"))
        .toList();
  }

  /** Writes the stations at ten times their pace, through an hour's end and many snapshots. */
  private Undisturbed feed(KafkaSettings kafka) {
    Undisturbed undisturbed = new Undisturbed();
    Constellation sky = new Constellation(START);
    List<SimulatedStation> stations = new ArrayList<>();
    for (int i = 0; i < STATIONS; i++) {
      Scenario scenario =
          Scenario.healthy(i, START)
              .with(
                  FaultSuite.slips(),
                  Fault.outage(100 + i, 120 + i),
                  Fault.at(150, new Effect.ClockReset(1, true, true)),
                  Fault.at(170, new Effect.ClockReset(-1, true, true)),
                  new Fault(200, 260, Effect.Interference.onL1(8)))
              .repeating(400);
      stations.add(new SimulatedStation(scenario, sky));
    }
    try (Producer<String, byte[]> producer = new KafkaProducer<>(kafka.producer())) {
      for (int second = 0; feeding || second % 5 != 0; second++) {
        long millis = LeapSeconds.BUILT_IN.toUtc(START.plusSeconds(second)).toEpochMilli();
        for (int i = 0; i < STATIONS; i++) {
          String name = "S" + i;
          Consumer<StationRecord> out =
              record -> {
                undisturbed.accept(name, record);
                byte[] value = StationRecordSerde.toBytes(record);
                var unused =
                    producer.send(new ProducerRecord<>(Topic.EPOCHS.plainName(), name, value));
              };
          stations.get(i).next(out);
          if (second % 5 == 4) {
            out.accept(new Heartbeat(millis, "caster", LinkState.UP, "", 0, StreamCounts.NONE));
          }
        }
        LockSupport.parkNanos(100_000_000);
      }
    }
    return undisturbed;
  }
}
