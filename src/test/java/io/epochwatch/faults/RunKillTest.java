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

class RunKillTest {
  private static final int KILLS = Suite.size(1, 20);

  @TempDir Path directory;

  /** The same at each start, as a user's is. */
  private final int kafkaPort = Tools.freePort();

  RunKillTest() throws IOException {}

  @Test
  void aKilledMonitorStartsAgainWithNothingLostAndNothingRepeated() throws Exception {
    Random random = new Random(11);
    Map<String, List<String>> events = Map.of();
    Map<String, List<GpsTime>> epochs = Map.of();
    double slowestSeconds = 0;
    try (LiveNetwork network = Suite.slippingNetwork(20);
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      for (int start = 0; start <= KILLS; start++) {
        long began = System.nanoTime();
        try (Monitor monitor = start(caster).awaitReady()) {
          slowestSeconds = Math.max(slowestSeconds, (System.nanoTime() - began) / 1e9);
          Committed committed = new Committed(monitor.kafka());
          int before = Suite.count(events);
          Suite.patiently().until(() -> Suite.count(committed.events()) > before + 45);
          if (start == KILLS) {
            assertSecondStartIsRefused(caster);
            Suite.assertUndisturbed(committed);
          }
          Map<String, List<String>> earlierEvents = events;
          Map<String, List<GpsTime>> earlierEpochs = epochs;
          epochs = committed.epochTimes();
          events = committed.events();
          Suite.assertContinues(events, earlierEvents);
          Suite.assertContinues(epochs, earlierEpochs);
          if (start == KILLS) {
            assertThat(monitor.stop()).isZero();
          } else {
            Thread.sleep(random.nextInt(1_500));
          }
        }
        if (Suite.FULL && start % 4 == 3) {
          killWhileStarting(caster, random);
        }
      }
    }
    assertThat(events.values().stream().flatMap(List::stream)).doesNotHaveDuplicates();
    Suite.measured(
        "%d kills of run; %d epochs, %d events; ready again in at most %.1f s",
        KILLS, Suite.count(epochs), Suite.count(events), slowestSeconds);
  }

  private Monitor start(ReplayCaster caster) throws IOException {
    return Monitor.start(directory, "run", caster.url("*"), "--kafka-port", kafkaPort);
  }

  private void killWhileStarting(ReplayCaster caster, Random random) throws Exception {
    try (Monitor monitor = start(caster)) {
      Thread.sleep(1_000 + random.nextInt(5_000));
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
