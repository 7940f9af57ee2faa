package io.epochwatch.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills one broker of three, and then all of them. No epoch may be lost, and no station marked
 * down.
 */
class BrokerLossTest {
  private static final int STATIONS = FaultSuite.size(10, 100);
  private static final int OUTAGE_SECONDS = FaultSuite.size(5, 300);

  @TempDir Path directory;

  @Test
  void losingOneBrokerAndThenAllLosesNoEpochAndMarksNoStationDown() throws Exception {
    Path config = Files.writeString(directory.resolve("monitor.yaml"), "kafka: {partitions: 3}");
    try (BrokerCluster brokers = new BrokerCluster(directory.resolve("brokers"), 3);
        LiveNetwork network = FaultSuite.slippingNetwork(STATIONS);
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      FaultSuite.awaitLong().ignoreExceptions().until(() -> size(brokers) == 3);
      try (Monitor monitor =
          Monitor.start(
              directory,
              "run",
              caster.url("*"),
              "--kafka",
              brokers.servers(),
              "--settle",
              "--config",
              config)) {
        Committed committed = new Committed(brokers.servers());
        awaitPresent(monitor.awaitReady(), committed);

        brokers.kill(0);
        double oneSeconds = awaitPresent(monitor, committed);

        brokers.close();
        Thread.sleep(OUTAGE_SECONDS * 1000L);
        for (int node = 0; node < 3; node++) {
          brokers.start(node);
        }
        double allSeconds = awaitPresent(monitor, committed);

        Map<String, List<GpsTime>> epochs = committed.epochTimes();
        assertThat(epochs).hasSize(STATIONS);
        epochs.forEach(
            (station, times) ->
                assertThat(times)
                    .as(station)
                    .isSorted()
                    .doesNotHaveDuplicates()
                    .hasSize(1 + (int) times.get(times.size() - 1).secondsSince(times.get(0))));
        Map<String, List<String>> events = FaultSuite.assertUndisturbed(committed);
        assertThat(events.values().stream().flatMap(List::stream))
            .noneMatch(event -> event.contains("\"down\"") || event.contains("\"gap\""));
        assertThat(monitor.metric("epochwatch_ingest_dropped_epochs_total")).isZero();
        FaultSuite.measured(
            "%d stations, %d epochs, %d events; caught up %.0f s after one broker's death, and"
                + " %.0f s after the restart that ended an outage of %d s",
            STATIONS,
            FaultSuite.count(epochs),
            FaultSuite.count(events),
            oneSeconds,
            allSeconds,
            OUTAGE_SECONDS);
      }
    }
  }

  private static int size(BrokerCluster brokers) throws Exception {
    try (Admin admin = Admin.create(KafkaSettings.of(brokers.servers()).client(Map.of()))) {
      return admin.describeCluster().nodes().get().size();
    }
  }

  /** Waits until every station's status is from after now, and returns the seconds that took. */
  private static double awaitPresent(Monitor monitor, Committed committed) {
    long now = System.currentTimeMillis();
    FaultSuite.awaitLong()
        .untilAsserted(
            () ->
                assertThat(committed.statuses().values())
                    .as(monitor.output())
                    .hasSize(STATIONS)
                    .map(json -> StatusSerde.fromBytes(json.getBytes(UTF_8)))
                    .allMatch(
                        status -> status.updatedMillis() > now && status.totals().epochs() > 0));
    return (System.currentTimeMillis() - now) / 1e3;
  }
}
