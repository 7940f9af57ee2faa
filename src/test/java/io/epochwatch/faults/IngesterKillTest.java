package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IngesterKillTest {
  private static final int STATIONS = Suite.size(20, 200);
  private static final String OWNED = "epochwatch_ingest_stations";

  @TempDir Path directory;

  @Test
  void ingestersShareTheConnectionsAndTakeOverFromADeadOne() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0);
        LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(STATIONS));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor first = start(broker, caster).awaitReady();
        Monitor second = start(broker, caster).awaitReady()) {
      Suite.patiently()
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
      Suite.patiently()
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
      Suite.measured(
          "%.0f of %d stations flowed again %.1f s after their ingester was killed",
          orphans, STATIONS, (Collections.max(firstArrivals.values()) - killedMillis) / 1e3);
    }
  }

  private Monitor start(EmbeddedBroker broker, ReplayCaster caster) throws IOException {
    return Monitor.start(directory, "ingest", caster.url("*"), "--kafka", broker.servers());
  }

  private static void awaitOneClientEach(LiveNetwork network) {
    Suite.patiently()
        .during(Duration.ofSeconds(1))
        .until(() -> network.mountpoints().stream().allMatch(each -> each.clientCount() == 1));
  }
}
