package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.RealNetwork;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Replays real networks through {@code run}, and kills it on the way. Every solution must equal
 * that of engines in memory, and each station's last one that of {@code check}.
 */
@Tag("long")
class CoordinateKillTest {
  @TempDir Path directory;

  @Test
  void fiveGeodeticStations() throws Exception {
    replayWithKills(RealNetwork.dutch());
  }

  @Test
  void twoLowCostReceivers() throws Exception {
    replayWithKills(RealNetwork.lowCost());
  }

  private void replayWithKills(RealNetwork network) throws Exception {
    List<String> expected = network.solutionsInMemory();
    Path config = network.configuration(directory, "max");

    try (Monitor monitor = Monitor.run(directory, "--config", config)) {
      await(() -> monitor.metric("epochwatch_process_phase_records_total") >= 100);
    }
    int solutionsAtKill;
    try (Monitor monitor = Monitor.run(directory, "--config", config)) {
      await(() -> monitor.get("/metrics").contains("gnss_coordinate_verdict{"));
      solutionsAtKill = new Committed(monitor.kafka()).coordinates().size();
    }
    try (Monitor monitor = Monitor.run(directory, "--config", config)) {
      Committed committed = new Committed(monitor.kafka());
      await(() -> committed.coordinates().size() >= expected.size());

      assertThat(committed.coordinates()).isEqualTo(expected);
      network.assertEndAsInCheck(committed.coordinates());
      assertServedAndReported(monitor, expected.get(expected.size() - 1));
      FaultSuite.measured(
          "%d solutions; killed while checking the stations, and after %d solutions",
          expected.size(), solutionsAtKill);
    }
  }

  /** A report of one station has no neighbour, so its coordinates must be the monitor's. */
  private static void assertServedAndReported(Monitor monitor, String lastSolution)
      throws Exception {
    ObjectMapper json = new ObjectMapper();
    JsonNode last = json.readTree(lastSolution);
    String station = last.get("station").asText();
    await(
        () ->
            json.readTree(monitor.get("/api/v1/stations/" + station + "/coordinates"))
                .path("latest")
                .equals(last));

    Cli report = Cli.run("report", station, "--kafka", monitor.kafka(), "--json", "-");
    JsonNode reported = json.readTree(report.out()).at("/stations/0/coordinates");
    assertThat(reported.get("marker").get("ecefMeters"))
        .isEqualTo(last.get("marker").get("ecefMeters"));
    assertThat(reported.get("verdict")).isEqualTo(last.get("verdict"));
    assertThat(
            Cli.run("tail", "coordinates", "--no-follow", "--kafka", monitor.kafka()).out().lines())
        .endsWith(lastSolution);
  }

  private static void await(Callable<Boolean> condition) {
    FaultSuite.awaitLong()
        .atMost(Duration.ofMinutes(10))
        .pollInterval(Duration.ofMillis(250))
        .until(condition);
  }
}
