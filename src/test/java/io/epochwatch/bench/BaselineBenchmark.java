package io.epochwatch.bench;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.SyntheticNetwork;
import io.epochwatch.qc.phase.PhaseSnapshot;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Measures the processor time and the heap that the coordinate engine needs for 2,000 stations with
 * four systems, scattered over central Europe. The time includes reading the snapshots, writing the
 * solutions, and saving the state every half hour. It leaves out Kafka.
 */
public final class BaselineBenchmark {
  private static final int STATIONS = 2_000;
  private static final int WARM_UP_WINDOWS = 15;
  private static final int WINDOWS = 30;
  private static final int WINDOWS_PER_SAVE = 15;

  private BaselineBenchmark() {}

  public static void main(String[] args) {
    SyntheticNetwork network =
        new SyntheticNetwork(
            GnssSystem.GPS, GnssSystem.GALILEO, GnssSystem.GLONASS, GnssSystem.BEIDOU);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < STATIONS; i++) {
      network.add("S" + i, random.nextDouble(43, 55), random.nextDouble(-2, 22));
    }
    long emptyHeap = liveHeapBytes();
    CoordinateEngine engine = new CoordinateEngine(CoordinateJson::toBytes);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long nanos = 0;
    int satellites = 0;
    for (int done = -WARM_UP_WINDOWS; done < WINDOWS; done++) {
      SortedMap<String, PhaseSnapshot> made = network.next();
      satellites = made.get("S0").satellites().size();
      SortedMap<String, byte[]> stored = new TreeMap<>();
      made.forEach((name, snapshot) -> stored.put(name, snapshot.toBytes()));
      long start = threads.getCurrentThreadCpuTime();
      SortedMap<String, PhaseSnapshot> read = new TreeMap<>();
      stored.forEach((name, bytes) -> read.put(name, PhaseSnapshot.fromBytes(bytes)));
      engine.evaluate(network.window(), read);
      if (done % WINDOWS_PER_SAVE == 0) {
        engine.save();
      }
      nanos += done < 0 ? 0 : threads.getCurrentThreadCpuTime() - start;
    }
    long heapBytes = liveHeapBytes() - emptyHeap;
    SortedMap<String, byte[]> pieces = engine.save();

    double seconds = nanos / 1e9 / WINDOWS;
    System.out.printf(
        Locale.ROOT,
        "%d stations with about %d satellites, %d baselines: %.2f s a window, which is %.1f%% of a core; %.0f MB of heap; %.0f MB when saved%n",
        network.next().size(),
        satellites,
        pieces.size() - STATIONS - 1,
        seconds,
        100 * seconds / PhaseSnapshot.WINDOW_SECONDS,
        heapBytes / 1e6,
        pieces.values().stream().mapToLong(piece -> piece.length).sum() / 1e6);
  }

  private static long liveHeapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
