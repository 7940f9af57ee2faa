package io.epochwatch.bench;

import static org.awaitility.Awaitility.await;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.wire.StationRecordSerde;
import io.epochwatch.rtcm.RtcmEncoder;
import io.epochwatch.sim.LiveMountpoint;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * Measures the cost and the delay of a running monitor: {@code LiveBenchmark STATIONS SECONDS
 * LAUNCHER...}. Simulated stations send at 1 Hz over NTRIP on loopback to each launcher's {@code
 * run}, and a consumer times the committed events. All launchers get the same bytes at the same
 * time, so any noise on the machine affects them alike. Each is compared with the last launcher.
 */
public final class LiveBenchmark {

  /** The time for encoding the streams and starting the monitors. A busy machine needs more. */
  private static final int LEAD_SECONDS = Integer.getInteger("lead", 25);

  private static final int START_SECONDS = 10;
  private static final int WARM_UP_SECONDS = Integer.getInteger("warmUp", 90);
  private static final int SCRAPE_SECONDS = 15;

  /** Keeps the scrapes from always meeting the same part of the second. */
  private static final int SCRAPE_DRIFT_MILLIS = 137;

  private static final int LAST_EVENTS_MILLIS = 3_000;
  private static final int MOST_NAMED_STATIONS = 10;

  private final int stations;
  private final int seconds;
  private final List<Object> options;
  private final GpsTime start = LiveNetwork.nextSecond().plusSeconds(LEAD_SECONDS);
  private final long startMillis = ExpectedSlips.unixMillis(start);
  private final SimulatedLoad load;
  private final List<LiveMountpoint> mountpoints;
  private final List<MeasuredMonitor> monitors = new ArrayList<>();

  /**
   * @param options extra options for {@code run}
   */
  LiveBenchmark(int stations, int seconds, List<Object> options) {
    this.options = options;
    this.stations = stations;
    this.seconds = seconds;
    load = new SimulatedLoad(start, WARM_UP_SECONDS + seconds, stations);
    mountpoints =
        IntStream.range(0, stations)
            .mapToObj(SimulatedLoad::name)
            .map(LiveMountpoint::new)
            .toList();
  }

  public static void main(String[] args) throws Exception {
    Path directory = Files.createTempDirectory("live-benchmark");
    try {
      new LiveBenchmark(Integer.parseInt(args[0]), Integer.parseInt(args[1]), List.of())
          .run(Stream.of(args).skip(2).map(Path::of).toList(), directory);
    } finally {
      Utils.delete(directory.toFile());
    }
  }

  /** The working directory of one of the launchers. */
  static Path folderOf(int launcher, Path directory) {
    return directory.resolve(Integer.toString(launcher));
  }

  void run(List<Path> launchers, Path directory) throws Exception {
    ScheduledExecutorService prometheus = Executors.newScheduledThreadPool(launchers.size());
    try (ReplayCaster caster = ReplayCaster.onLoopback(mountpoints)) {
      sleepUntil(startMillis - 1000L * START_SECONDS);
      for (Path launcher : launchers) {
        Path own = folderOf(monitors.size(), directory);
        monitors.add(new MeasuredMonitor(launcher, own, sources(caster), options));
      }
      monitors.forEach(MeasuredMonitor::listen);
      int firstScrapeSecond = Math.max(0, WARM_UP_SECONDS - SCRAPE_SECONDS);
      send(0, firstScrapeSecond);
      for (MeasuredMonitor each : monitors) {
        var unused =
            prometheus.scheduleAtFixedRate(
                each::scrape,
                0,
                SCRAPE_SECONDS * 1000 + SCRAPE_DRIFT_MILLIS,
                TimeUnit.MILLISECONDS);
      }
      send(firstScrapeSecond, WARM_UP_SECONDS);
      measure();
      prometheus.shutdown();
      Thread.sleep(LAST_EVENTS_MILLIS);
      for (MeasuredMonitor each : monitors) {
        each.takeLastReadings();
      }
    } finally {
      prometheus.shutdownNow();
      monitors.forEach(MeasuredMonitor::close);
    }
    report();
  }

  /** A user names a few stations one by one, and many by a pattern. */
  private List<String> sources(ReplayCaster caster) {
    return stations > MOST_NAMED_STATIONS
        ? List.of(caster.url("*"))
        : IntStream.range(0, stations).mapToObj(SimulatedLoad::name).map(caster::url).toList();
  }

  private void measure() throws IOException, InterruptedException {
    await("connections after the warm-up")
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                mountpoints.stream().mapToInt(LiveMountpoint::clientCount).sum()
                    == stations * monitors.size());
    for (MeasuredMonitor each : monitors) {
      each.endWarmUp();
    }
    ResourceUsage before = ResourceUsage.of(ProcessHandle.current());
    send(WARM_UP_SECONDS, WARM_UP_SECONDS + seconds);
    for (MeasuredMonitor each : monitors) {
      each.endLoad();
    }
    print("stations", "%d for %d s, after %d s of warm-up", stations, seconds, WARM_UP_SECONDS);
    print(
        "machine",
        "%d cores, load average %s; this load generator took %.2f cores",
        Runtime.getRuntime().availableProcessors(),
        Files.readString(Path.of("/proc/loadavg")).split(" ", -1)[0],
        ResourceUsage.of(ProcessHandle.current()).since(before).cpuSeconds() / seconds);
  }

  private void send(int from, int to) throws InterruptedException {
    for (int second = from; second < to; second++) {
      sleepUntil(startMillis + 1000L * second);
      for (int station = 0; station < stations; station++) {
        mountpoints.get(station).send(load.burst(station, second));
      }
    }
  }

  private void report() {
    printSizes();
    ExpectedSlips due = new ExpectedSlips(load, start, WARM_UP_SECONDS);
    List<MeasuredMonitor.Figures> all =
        monitors.stream().map(each -> each.report(due, stations, seconds)).toList();
    MeasuredMonitor.Figures last = all.get(all.size() - 1);
    System.out.println();
    for (MeasuredMonitor.Figures each : all.subList(0, all.size() - 1)) {
      print(
          "of the last",
          "CPU %.2f, disk writes %.2f, peak memory %.2f, median delay %.2f, 99th percentile %.2f",
          each.used().cpuSeconds() / last.used().cpuSeconds(),
          each.used().writtenBytes() / last.used().writtenBytes(),
          each.peakBytes() / last.peakBytes(),
          each.medianMillis() / last.medianMillis(),
          each.tailMillis() / last.tailMillis());
    }
  }

  private void printSizes() {
    List<StationRecord> records = load.decode(0, start).get(WARM_UP_SECONDS);
    Epoch epoch = (Epoch) records.get(records.size() - 1);
    print(
        "an epoch",
        "%d satellites, %d signals; %d bytes on Kafka, %d as MSM7",
        epoch.satelliteCount(),
        epoch.rowCount(),
        StationRecordSerde.toBytes(epoch).length,
        new RtcmEncoder(0, 7, LeapSeconds.BUILT_IN).encode(epoch).length);
  }

  static void print(String subject, String format, Object... values) {
    System.out.printf("%-16s%s%n", subject, String.format(Locale.ROOT, format, values));
  }

  private static void sleepUntil(long millis) throws InterruptedException {
    Thread.sleep(Math.max(0, millis - System.currentTimeMillis()));
  }
}
