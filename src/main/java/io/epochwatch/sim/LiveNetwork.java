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

/** Plays scenarios in real time, each to its own {@link LiveMountpoint}. */
public final class LiveNetwork implements AutoCloseable {
  private final Map<String, LiveMountpoint> broadcasts = new LinkedHashMap<>();
  private final ScheduledThreadPoolExecutor clock =
      new ScheduledThreadPoolExecutor(
          1, new DefaultThreadFactory("simulator", true), new ThreadPoolExecutor.DiscardPolicy());

  /** Starts playing. The scenarios should start at about {@link #nextSecond}. */
  public LiveNetwork(Map<String, Scenario> scenarios) {
    Constellation sky = new Constellation(nextSecond());
    scenarios.forEach(
        (name, scenario) -> {
          LiveMountpoint broadcast = new LiveMountpoint(name);
          broadcasts.put(name, broadcast);
          clock.execute(() -> prepare(new SimulatedStream(scenario, sky), broadcast));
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
    return List.copyOf(broadcasts.values());
  }

  private void prepare(SimulatedStream stream, LiveMountpoint broadcast) {
    SimulatedStream.Burst burst = stream.next();
    Instant due = LeapSeconds.BUILT_IN.toUtc(burst.time());
    if (due.getEpochSecond() % 10 == 0 || broadcast.clientCount() == 0) {
      broadcast.greetWith(stream.greeting());
    }
    long nanos =
        Duration.between(Instant.now(), due).toNanos() + (long) (burst.delaySeconds() * 1e9);
    // The next burst is scheduled only after this one, so the end of a delay keeps their order.
    var unused =
        clock.schedule(
            () -> {
              broadcast.send(burst.bytes());
              clock.execute(() -> prepare(stream, broadcast));
            },
            nanos,
            TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    clock.shutdownNow();
  }
}
