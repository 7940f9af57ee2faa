package io.epochwatch.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Committed;
import io.epochwatch.Undisturbed;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.awaitility.core.ConditionFactory;

/** What the fault tests share. They run short unless {@code -Dfaults=full} is given. */
final class Suite {
  static final boolean FULL = "full".equals(System.getProperty("faults"));

  private Suite() {}

  static int size(int brief, int full) {
    return FULL ? full : brief;
  }

  /** Prints a figure for the record. */
  static void measured(String format, Object... values) {
    System.out.println("measured: " + String.format(Locale.ROOT, format, values));
  }

  /** Of the last minute. It belongs beside any time that is measured. */
  static double load() {
    return ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage();
  }

  static Map<String, StationStatus> statuses(Committed committed) {
    Map<String, StationStatus> statuses = new TreeMap<>();
    committed
        .statuses()
        .forEach(
            (station, json) -> statuses.put(station, StatusSerde.fromBytes(json.getBytes(UTF_8))));
    return statuses;
  }

  /**
   * Requires each station's count to be that of its epochs in the topic, up to the heartbeat of its
   * status, once that heartbeat is no older than the last one stored now. It holds across releases.
   */
  static void assertEveryEpochCountsOnce(Committed committed) {
    Map<String, Long> newest = new TreeMap<>();
    epochsAtHeartbeats(committed)
        .forEach((station, counts) -> newest.put(station, counts.lastKey()));
    assertThat(newest).isNotEmpty();
    patiently()
        .untilAsserted(
            () -> {
              Map<String, StationStatus> statuses = statuses(committed);
              Map<String, NavigableMap<Long, Long>> stored = epochsAtHeartbeats(committed);
              newest.forEach(
                  (station, millis) -> {
                    assertThat(statuses).containsKey(station);
                    StationStatus status = statuses.get(station);
                    assertThat(status.updatedMillis()).as(station).isGreaterThanOrEqualTo(millis);
                    assertThat(status.totals().epochs() + status.totals().staleEpochs())
                        .as(station)
                        .isEqualTo(stored.get(station).get(status.updatedMillis()));
                  });
            });
  }

  private static Map<String, NavigableMap<Long, Long>> epochsAtHeartbeats(Committed committed) {
    Map<String, Long> epochs = new TreeMap<>();
    Map<String, NavigableMap<Long, Long>> counts = new TreeMap<>();
    committed.records(
        (station, record) -> {
          long soFar = epochs.merge(station, record instanceof Epoch ? 1L : 0L, Long::sum);
          if (record instanceof Heartbeat beat && beat.state() == LinkState.RETIRED) {
            counts.remove(station);
          } else if (record instanceof Heartbeat beat) {
            counts
                .computeIfAbsent(station, unused -> new TreeMap<>())
                .put(beat.timeMillis(), soFar);
          }
        });
    return counts;
  }

  static ConditionFactory patiently() {
    return await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(250));
  }

  /** Live stations that slip all the time, so that there are always events to lose. */
  static LiveNetwork slippingNetwork(int stations) {
    Map<String, Scenario> scenarios = LiveNetwork.healthy(stations);
    scenarios.replaceAll((name, scenario) -> scenario.with(slips()));
    return new LiveNetwork(scenarios);
  }

  static Fault slips() {
    return new Fault(0, Double.POSITIVE_INFINITY, new Effect.RandomSlips(0.005));
  }

  static int count(Map<String, ? extends List<?>> byStation) {
    return byStation.values().stream().mapToInt(List::size).sum();
  }

  /** Requires each station's list to begin with its list in the other map. */
  static <T> void assertContinues(Map<String, List<T>> whole, Map<String, List<T>> start) {
    start.forEach(
        (station, items) ->
            assertThat(whole.getOrDefault(station, List.of()).stream().limit(items.size()))
                .as(station)
                .containsExactlyElementsOf(items));
  }

  /** Requires the events to be those of an undisturbed run, up to the present. Returns them. */
  static Map<String, List<String>> assertUndisturbed(Committed committed) {
    Map<String, List<String>> due = Undisturbed.over(committed).events();
    patiently().untilAsserted(() -> assertContinues(committed.events(), due));
    Map<String, List<String>> events = committed.events();
    assertContinues(Undisturbed.over(committed).events(), events);
    return events;
  }
}
