package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks an upgrade from an earlier release's data directory. It needs that release's launcher:
 * {@code -Dprevious=PATH/epochwatch}.
 */
@Tag("long")
@EnabledIfSystemProperty(named = "previous", matches = ".+")
class UpgradeTest {
  private static final int STATIONS = 6;

  /** Past a snapshot of every station, and past every hold time of an alarm. */
  private static final int EPOCHS_OF_EACH_RUN = 150;

  @TempDir Path directory;

  @Test
  void aDirectoryOfTheEarlierReleaseGoesOnWithItsCountsAndIsThenRefusedByThatRelease()
      throws Exception {
    List<String> previous = List.of(System.getProperty("previous"));
    Path data = directory.resolve("epochwatch-data");
    try (LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(STATIONS));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      Object[] run = {"run", caster.url("*"), "--kafka-port", 0};
      Map<String, StationStatus> before;
      Map<String, List<String>> earlierEvents;
      try (Monitor old = Monitor.start(previous, directory, run).awaitReady()) {
        Committed committed = new Committed(old.kafka());
        awaitEpochs(old, STATIONS * EPOCHS_OF_EACH_RUN);
        before = FaultSuite.statuses(committed);
        earlierEvents = committed.events();
        assertThat(before.values())
            .hasSize(STATIONS)
            .allMatch(each -> each.health().state().equals("ok"));
        assertThat(old.stop()).isZero();
      }

      try (Monitor now = Monitor.start(directory, run).awaitReady()) {
        Committed committed = new Committed(now.kafka());
        awaitEpochs(now, 2 * STATIONS * EPOCHS_OF_EACH_RUN);
        FaultSuite.assertEveryEpochCountsOnce(committed);
        Map<String, List<String>> events = committed.events();
        FaultSuite.assertContinues(events, earlierEvents);
        FaultSuite.statuses(committed)
            .forEach(
                (station, after) -> {
                  StationStatus earlier = before.get(station);
                  assertThat(after.health()).as(now.output()).isEqualTo(earlier.health());
                  assertThat(after.equipment()).isEqualTo(earlier.equipment());
                  assertThat(after.link().counts().bytes())
                      .isGreaterThan(earlier.link().counts().bytes());
                  assertThat(events.get(station).stream().skip(earlierEvents.get(station).size()))
                      .noneMatch(
                          event ->
                              event.matches(".*\"type\":\"(health|metadata|displacement)\".*"));
                });
        assertThat(now.output()).doesNotContain("WARN", "ERROR");
        assertThat(now.stop()).isZero();
      }

      String sums = checksums(data);
      try (Monitor old = Monitor.start(previous, directory, run)) {
        assertThat(old.awaitExit()).isEqualTo(2);
        assertThat(old.output()).contains("has format 3");
      }
      assertThat(checksums(data)).isEqualTo(sums);

      Files.writeString(data.resolve("format"), "epochwatch-data 99\n");
      sums = checksums(data);
      try (Monitor now = Monitor.start(directory, run)) {
        assertThat(now.awaitExit()).isEqualTo(2);
        assertThat(now.output()).hasLineCount(1).contains("has format 99");
      }
      assertThat(checksums(data)).isEqualTo(sums);
    }
  }

  private static void awaitEpochs(Monitor monitor, int epochs) {
    FaultSuite.awaitLong()
        .atMost(Duration.ofMinutes(6))
        .pollInterval(Duration.ofSeconds(3))
        .until(() -> monitor.metric("gnss_epochs_total") >= epochs);
  }

  private static String checksums(Path folder) throws Exception {
    return Tools.run("find", folder, "-type", "f", "-exec", "cksum", "{}", "+");
  }
}
