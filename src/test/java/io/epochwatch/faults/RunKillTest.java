package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Committed;
import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills {@code run} in the middle of commits and of its start. It must start again with nothing
 * lost or repeated.
 */
class RunKillTest {
  /** The number of kills that must fall between a commit's decision and its completion. */
  private static final int HITS = FaultSuite.size(1, 100);

  /** On a slow machine, {@code -Dfaults.minutes} ends the kills early. The checks stay the same. */
  private static final long MINUTES = Long.getLong("faults.minutes", Integer.MAX_VALUE);

  private static final int STATIONS = 8;

  @TempDir Path directory;

  /** The port stays the same across restarts, as it does for a user. */
  private final int kafkaPort = Tools.freePort();

  RunKillTest() throws IOException {}

  @Test
  void aKilledMonitorStartsAgainWithNothingLostAndNothingRepeated() throws Exception {
    Random random = new Random(11);
    Map<String, List<String>> events = Map.of();
    Map<String, List<GpsTime>> epochs = Map.of();
    double slowestSeconds = 0;
    long endMillis = System.currentTimeMillis() + MINUTES * 60_000;
    int kills = 0;
    int hits = 0;
    int settled = 0;
    try (LiveNetwork network = FaultSuite.slippingNetwork(STATIONS);
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      for (boolean last = false; !last; ) {
        last = hits == HITS || System.currentTimeMillis() > endMillis;
        assertThat(kills).as("kills for %d hits", hits).isLessThan(10 + 3 * HITS);
        long began = System.nanoTime();
        try (Monitor monitor = start(caster).awaitReady()) {
          slowestSeconds = Math.max(slowestSeconds, (System.nanoTime() - began) / 1e9);
          settled += monitor.output().contains("left a transaction open") ? 1 : 0;
          assertThat(monitor.output()).doesNotContain("may be repeated");
          Committed committed = new Committed(monitor.kafka());
          FaultSuite.awaitLong()
              .until(() -> monitor.metric("epochwatch_process_epochs_total") >= 2 * STATIONS);
          if (last) {
            assertSecondStartIsRefused(caster);
            FaultSuite.assertUndisturbed(committed);
            FaultSuite.assertEveryEpochCountsOnce(committed);
          }
          Map<String, List<String>> earlierEvents = events;
          Map<String, List<GpsTime>> earlierEpochs = epochs;
          epochs = committed.epochTimes();
          events = committed.events();
          FaultSuite.assertContinues(events, earlierEvents);
          FaultSuite.assertContinues(epochs, earlierEpochs);
          if (last) {
            assertThat(monitor.stop()).isZero();
          } else {
            hits += MidCommitKiller.kill(monitor, directory.resolve("epochwatch-data")) ? 1 : 0;
            kills++;
          }
        }
        if (!last && kills % 10 == 0) {
          killWhileStarting(caster, random);
          FaultSuite.measured(
              "%d kills, %d hits, %d settled; load %.1f", kills, hits, settled, FaultSuite.load());
        }
      }
    }
    assertThat(events.values().stream().flatMap(List::stream)).doesNotHaveDuplicates();
    FaultSuite.measured(
        "%d kills of run, %d of them after a commit's decision, whose markers Kafka skipped %d times; %d epochs, %d events; ready again in at most %.1f s",
        kills, hits, settled, FaultSuite.count(epochs), FaultSuite.count(events), slowestSeconds);
  }

  private Monitor start(ReplayCaster caster) throws IOException {
    return Monitor.start(directory, "run", caster.url("*"), "--kafka-port", kafkaPort);
  }

  private void killWhileStarting(ReplayCaster caster, Random random) throws Exception {
    try (Monitor monitor = start(caster)) {
      Thread.sleep(1_000 + random.nextInt(10_000));
      assertThat(monitor.process().isAlive()).as(monitor.output()).isTrue();
    }
  }

  private void assertSecondStartIsRefused(ReplayCaster caster) throws IOException {
    try (Monitor second = start(caster)) {
      assertThat(second.awaitExit()).isEqualTo(2);
      assertThat(second.output()).hasLineCount(1).contains("is in use by another Epochwatch");
    }
  }
}
