package io.epochwatch.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.event.Slip;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URLConnection;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds and serves 3,000 stations with full event lists, and prints what that costs. */
@Tag("long")
class LargeNetworkTest {
  private static final int STATIONS = 3000;
  private static final int ROUNDS = 21;
  private static final int SERIES_PER_STATION = 98;
  private static final double MB = 1e6;

  /** About as long as a summary of four systems. */
  private static final String SUMMARY =
      "{\"type\":\"summary\",\"station\":\"%s\",\"time\":\"%s\",\"gpsTime\":\"2026-03-01T12:00:18\",\"rest\":\""
          + "x".repeat(1800)
          + "\"}";

  @Test
  void threeThousandStationsFitIn150Megabytes() throws IOException {
    try (TestServer served = new TestServer()) {
      long before = heapBytes();
      fill(served);
      long heldBytes = heapBytes() - before;
      System.out.printf(Locale.ROOT, "held: %.0f MB%n", heldBytes / MB);
      measure(served, "/metrics", "gzip");
      measure(served, "/metrics", "identity");
      measure(served, "/api/v1/stations", "gzip");
      measure(served, "/api/v1/events?type=health&limit=12", "gzip");

      assertThat(heldBytes / MB).isLessThan(150);
      assertThat(
              served
                  .get("/metrics")
                  .body()
                  .lines()
                  .filter(line -> line.startsWith("gnss_"))
                  .count())
          .isEqualTo(STATIONS * SERIES_PER_STATION);
    }
  }

  private static void fill(TestServer served) {
    Random random = new Random(1);
    List<String> names =
        IntStream.range(0, STATIONS).mapToObj(i -> "S" + (10_000 + i) + "SIM").toList();
    Problem problem =
        new Problem(
            Cause.CN0_DROP_BAND, "L1", "L1 C/N0 down 7 dB on all satellites: interference likely");
    List<Slip.Size> sizes =
        Stream.of("1C", "2W", "5Q")
            .map(code -> new Slip.Size(Signal.of(GnssSystem.GPS, code), 3L))
            .toList();
    for (int round = 0; round < 25; round++) {
      served.pass(10);
      for (String name : names) {
        served.event(
            name,
            time -> new HealthChange(time, HealthState.DEGRADED, HealthState.OK, List.of(problem)));
        served.event(
            name, time -> new Slip(time, Satellite.of(GnssSystem.GPS, 5), sizes, true, true));
        served.network.event(
            SUMMARY.formatted(name, TestServer.START.plusSeconds(round)).getBytes(UTF_8));
      }
    }
    names.forEach(name -> served.feed(new FakeStation(name).noisy(random)));
  }

  /** Over loopback. Processor time and garbage include this client's. */
  private static void measure(TestServer served, String path, String encoding) throws IOException {
    double[] seconds = new double[ROUNDS];
    long bytes = 0;
    long cpuBefore = cpuNanos();
    long allocatedBefore = allocatedBytes();
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      URLConnection connection = URI.create(served.server.url() + path).toURL().openConnection();
      connection.setRequestProperty("Accept-Encoding", encoding);
      try (InputStream in = connection.getInputStream()) {
        bytes = in.transferTo(OutputStream.nullOutputStream());
      }
      seconds[round] = (System.nanoTime() - start) / 1e9;
    }
    double first = seconds[0];
    Arrays.sort(seconds);
    System.out.printf(
        Locale.ROOT,
        "%s, %s: %.2f MB; first %.3f s, median %.3f s; %.3f s of CPU and %.1f MB of garbage each%n",
        path,
        encoding,
        bytes / MB,
        first,
        seconds[ROUNDS / 2],
        (cpuNanos() - cpuBefore) / 1e9 / ROUNDS,
        (allocatedBytes() - allocatedBefore) / MB / ROUNDS);
  }

  private static long heapBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long cpuNanos() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
  }

  private static long allocatedBytes() {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
