package io.epochwatch.sim;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Runs simulated stations in real time. One thread generates each {@link Scenario}'s RTCM 3 and
 * sends every epoch to that station's {@link LiveMountpoint} when it is due.
 */
public final class LiveNetwork implements AutoCloseable {
  private final Map<String, LiveMountpoint> mountpoints = new LinkedHashMap<>();
  private final ScheduledThreadPoolExecutor scheduler =
      new ScheduledThreadPoolExecutor(
          1, new DefaultThreadFactory("simulator", true), new ThreadPoolExecutor.DiscardPolicy());

  /** Starts playing. The scenarios should start at about {@link #nextSecond}. */
  public LiveNetwork(Map<String, Scenario> scenarios) {
    Constellation sky = new Constellation(nextSecond());
    scenarios.forEach(
        (name, scenario) -> {
          LiveMountpoint mountpoint = new LiveMountpoint(name);
          mountpoints.put(name, mountpoint);
          scheduler.execute(
              () -> scheduleNextEpoch(new SimulatedStream(scenario, sky), mountpoint));
        });
  }

  /** The coming whole second of GPS time. */
  public static GpsTime nextSecond() {
    return LeapSeconds.BUILT_IN.toGps(Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1));
  }

  /** Healthy stations named SIM0001 and so on, which start now. */
  public static Map<String, Scenario> healthy(int count) {
    GpsTime start = nextSecond();
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    for (int i = 1; i <= count; i++) {
      scenarios.put(String.format(Locale.ROOT, "SIM%04d", i), Scenario.healthy(i, start));
    }
    return scenarios;
  }

  public List<LiveMountpoint> mountpoints() {
    return List.copyOf(mountpoints.values());
  }

  private void scheduleNextEpoch(SimulatedStream stream, LiveMountpoint mountpoint) {
    SimulatedStream.Burst burst = stream.next();
    Instant due = LeapSeconds.BUILT_IN.toUtc(burst.time());
    if (due.getEpochSecond() % 10 == 0 || mountpoint.clientCount() == 0) {
      mountpoint.greetWith(stream.greeting());
    }
    long nanos =
        Duration.between(Instant.now(), due).toNanos() + (long) (burst.delaySeconds() * 1e9);
    // The next burst is scheduled only after this one, so the end of a delay keeps their order.
    var unused =
        scheduler.schedule(
            () -> {
              mountpoint.send(burst.bytes());
              scheduler.execute(() -> scheduleNextEpoch(stream, mountpoint));
            },
            nanos,
            TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    scheduler.shutdownNow();
  }
}
