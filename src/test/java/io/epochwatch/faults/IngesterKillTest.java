package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.process.StationStage;
import io.epochwatch.process.StreamProcessor;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills or freezes one of two ingesters. The other must take its stations over, each on one
 * connection.
 */
class IngesterKillTest {
  private static final int STATIONS = FaultSuite.size(20, 200);
  private static final String OWNED = "epochwatch_ingest_stations";

  private static final String EPOCHS = "epochwatch_ingest_epochs_total";

  @TempDir Path directory;

  @Test
  void ingestersShareTheConnectionsAndTakeOverFromADeadOne() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0);
        LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(STATIONS));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor first = start(broker, caster).awaitReady();
        Monitor second = start(broker, caster).awaitReady()) {
      FaultSuite.awaitLong()
          .until(
              () ->
                  second.metric(OWNED) > 0
                      && first.metric(OWNED) + second.metric(OWNED) == STATIONS);
      awaitOneClientEach(network);
      double orphans = first.metric(OWNED);
      assertThat(orphans).isPositive();

      first.process().destroyForcibly().waitFor();
      long killedMillis = System.currentTimeMillis();
      Committed committed = new Committed(broker.servers());
      Map<String, Long> firstArrivals = new ConcurrentHashMap<>();
      FaultSuite.awaitLong()
          .until(
              () -> {
                committed.records(
                    (station, record) -> {
                      if (record instanceof Epoch epoch && epoch.arrivalMillis() > killedMillis) {
                        firstArrivals.putIfAbsent(station, epoch.arrivalMillis());
                      }
                    });
                return firstArrivals.size() == STATIONS;
              });

      awaitOneClientEach(network);
      assertThat(second.metric(OWNED)).isEqualTo(STATIONS);
      FaultSuite.measured(
          "%.0f of %d stations flowed again %.1f s after their ingester was killed",
          orphans, STATIONS, (Collections.max(firstArrivals.values()) - killedMillis) / 1e3);
    }
  }

  /** A frozen process finds its sockets full of old epochs, and sends them before it rejoins. */
  @Test
  @Tag("long")
  void anIngesterThatComesBackAfterLosingItsStationsDisturbsNone() throws Exception {
    MeterRegistry registry = new SimpleMeterRegistry();
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0);
        LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(3));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor first = start(broker, caster).awaitReady()) {
      KafkaSettings kafka = KafkaSettings.of(broker.servers());
      Committed committed = new Committed(kafka);
      StreamProcessor processor =
          StationStage.start(kafka, directory.resolve("state"), null, registry, failure -> {});
      try (processor) {
        FaultSuite.awaitLong().until(() -> first.metric(EPOCHS) >= 15);
        Tools.run("sh", "-c", "kill -STOP " + first.process().pid());
        try (Monitor second = start(broker, caster).awaitReady()) {
          FaultSuite.awaitLong()
              .until(() -> second.metric(OWNED) == 3 && second.metric(EPOCHS) >= 30);
          Tools.run("sh", "-c", "kill -CONT " + first.process().pid());
          FaultSuite.awaitLong()
              .until(() -> registry.counter("epochwatch.process.fenced.records").count() >= 30);
          long nowMillis = System.currentTimeMillis();
          FaultSuite.awaitLong()
              .until(
                  () ->
                      FaultSuite.statuses(committed).values().stream()
                          .allMatch(each -> each.updatedMillis() > nowMillis));

          // One gap lasts from the freeze to the takeover. Sharing the stations again may cost one.
          assertThat(committed.events().values())
              .hasSize(3)
              .allSatisfy(
                  events ->
                      assertThat(events)
                          .filteredOn(event -> event.contains("\"type\":\"gap\""))
                          .hasSizeLessThanOrEqualTo(2));
          assertThat(FaultSuite.statuses(committed).values())
              .allMatch(each -> each.totals().staleEpochs() == 0);
        }
      }
    }
  }

  private Monitor start(EmbeddedBroker broker, ReplayCaster caster) throws IOException {
    return Monitor.start(directory, "ingest", caster.url("*"), "--kafka", broker.servers());
  }

  private static void awaitOneClientEach(LiveNetwork network) {
    FaultSuite.awaitLong()
        .during(Duration.ofSeconds(1))
        .until(() -> network.mountpoints().stream().allMatch(each -> each.clientCount() == 1));
  }
}
