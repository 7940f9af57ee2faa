package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import io.epochwatch.sim.LiveMountpoint;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Checks for leaks of heap, threads and file descriptors while stations keep disconnecting. */
@EnabledIfSystemProperty(named = "faults", matches = "full", disabledReason = "takes half an hour")
class SoakTest {
  private static final int STATIONS = 500;
  private static final int MINUTES = 30;
  private static final int FLAPS_PER_SECOND = 3;

  private record Sample(double heapMegabytes, double threads, double descriptors) {}

  @TempDir Path directory;

  @Test
  void flappingConnectionsLeaveHeapThreadsAndDescriptorsLevel() throws Exception {
    Random random = new Random(5);
    List<Sample> samples = new ArrayList<>();
    try (LiveNetwork network = new LiveNetwork(LiveNetwork.healthy(STATIONS));
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints());
        Monitor monitor = Monitor.run(directory, caster.url("*")).awaitReady()) {
      List<LiveMountpoint> casts = network.mountpoints();
      for (int second = 1; second <= MINUTES * 60; second++) {
        Thread.sleep(1_000);
        random.ints(FLAPS_PER_SECOND, 0, STATIONS).forEach(i -> casts.get(i).disconnect());
        if (second % 300 == 0) {
          samples.add(sample(monitor));
          FaultSuite.measured("minute %d: %s", second / 60, samples.get(samples.size() - 1));
        }
      }
      double disconnects = monitor.metric("epochwatch_ingest_disconnects_total");
      assertThat(disconnects).isGreaterThan(MINUTES * 60);
      FaultSuite.measured(
          "%.0f disconnects, %.0f epochs", disconnects, monitor.metric("gnss_epochs_total"));
    }
    // By the third sample the long multipath windows and the lists of events are full.
    Sample settled = samples.get(2);
    Sample last = samples.get(samples.size() - 1);
    assertThat(last.heapMegabytes).isLessThan(1.15 * settled.heapMegabytes);
    assertThat(last.threads).isLessThan(settled.threads + 5);
    assertThat(last.descriptors).isLessThan(1.15 * settled.descriptors);
  }

  private static Sample sample(Monitor monitor) throws Exception {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Tools.run(new ProcessBuilder(jcmd, Long.toString(monitor.process().pid()), "GC.run"));
    return new Sample(
        Math.rint(monitor.metric("jvm_gc_live_data_size_bytes") / 1e6),
        monitor.metric("jvm_threads_live_threads"),
        monitor.metric("process_files_open_files"));
  }
}
