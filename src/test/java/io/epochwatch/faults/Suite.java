package io.epochwatch.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epochwatch.Committed;
import io.epochwatch.Undisturbed;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
