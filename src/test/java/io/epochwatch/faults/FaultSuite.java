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

/**
 * Helpers and assertions that the fault tests share. The tests run a short version unless {@code
 * -Dfaults=full} is given.
 */
final class FaultSuite {
  static final boolean FULL = "full".equals(System.getProperty("faults"));

  private FaultSuite() {}

  static int size(int brief, int full) {
    return FULL ? full : brief;
  }

  /** Prints a figure for the record. */
  static void measured(String format, Object... values) {
    System.out.println("measured: " + String.format(Locale.ROOT, format, values));
  }

  /** The system's load average over the last minute, to be printed beside any measured time. */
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
   * Asserts that each station's status counts exactly the epochs that the topic holds before the
   * status's heartbeat. It first waits for the statuses to catch up with the topic.
   */
  static void assertEveryEpochCountsOnce(Committed committed) {
    Map<String, Long> newest = new TreeMap<>();
    epochsAtHeartbeats(committed)
        .forEach((station, counts) -> newest.put(station, counts.lastKey()));
    assertThat(newest).isNotEmpty();
    awaitLong()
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

  static ConditionFactory awaitLong() {
    return await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(250));
  }

  /**
   * Live stations with constant cycle slips, so that a fault always has events that it could lose.
   */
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

  /**
   * Asserts that the events so far equal those of an engine that had no faults, and returns them.
   */
  static Map<String, List<String>> assertUndisturbed(Committed committed) {
    Map<String, List<String>> due = Undisturbed.over(committed).events();
    awaitLong().untilAsserted(() -> assertContinues(committed.events(), due));
    Map<String, List<String>> events = committed.events();
    assertContinues(Undisturbed.over(committed).events(), events);
    return events;
  }
}
