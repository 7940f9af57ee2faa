package io.epochwatch.qc.tally;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The counts from which completeness, slips and multipath are graded. Counts of successive periods
 * add up, so the history's sum of hours gives the same figures as a report of the whole span.
 *
 * @param observedSignals how many of the {@code expectedSignals} came
 * @param expectedSignals the signal-epochs that were due above the mask
 * @param slipObservations the satellite-epochs among which the {@code slips} were counted
 * @param multipathMeters the long-window values of each signal that may be graded
 * @param bySystem how much of the data could be checked; empty if the source did not count that
 */
public record GradeCounts(
    long observedSignals,
    long expectedSignals,
    long slips,
    long slipObservations,
    SortedMap<Signal, MeanSnapshot> multipathMeters,
    ObservationCounts bySystem) {

  public static final GradeCounts NONE = new GradeCounts(0, 0, 0, 0, Collections.emptySortedMap());

  /** The first version of the snapshot's section "history" that stores {@code bySystem}. */
  public static final int BY_SYSTEM_VERSION = 3;

  /**
   * A later signal on a band is chosen only if it has this many times the values of the first, so
   * that the choice is stable from day to day.
   */
  private static final double LEAD_FACTOR = 1.1;

  /**
   * A band is not graded if it has less than this share of the values of the system's fullest band.
   */
  private static final double LEAST_SHARE = 0.1;

  /** For a source that has no counts by system. */
  public GradeCounts(
      long observedSignals,
      long expectedSignals,
      long slips,
      long slipObservations,
      SortedMap<Signal, MeanSnapshot> multipathMeters) {
    this(
        observedSignals,
        expectedSignals,
        slips,
        slipObservations,
        multipathMeters,
        ObservationCounts.NONE);
  }

  public static GradeCounts of(Tally tally) {
    long observed = 0;
    long expected = 0;
    long slips = 0;
    long slipObservations = 0;
    for (GnssSystem name : tally.systems()) {
      SystemTally system = tally.system(name);
      SignalTally all = system.allSignals();
      observed += all.count(SignalTally.Count.OBSERVED_ABOVE_MASK);
      expected += all.count(SignalTally.Count.EXPECTED_ABOVE_MASK);
    }
    SortedMap<Signal, MeanSnapshot> sums = new TreeMap<>();
    ObservationCounts bySystem = ObservationCounts.of(tally);
    for (GnssSystem name : bySystem.graded().names()) {
      SystemTally system = tally.system(name);
      slips += system.count(SystemTally.Count.GRADED_SLIPS);
      slipObservations += system.count(SystemTally.Count.GRADED_OBSERVATIONS);
      for (Signal signal : system.signals()) {
        MeanSnapshot sum = system.signal(signal).gradedMultipathMeters().sum();
        if (sum.count() > 0) {
          sums.put(signal, sum);
        }
      }
    }
    return new GradeCounts(observed, expected, slips, slipObservations, sums, bySystem);
  }

  /** The systems on which slips and multipath are graded; see {@link ObservationCounts#graded}. */
  public static List<GnssSystem> gradedSystems(Tally tally) {
    return ObservationCounts.of(tally).graded().names();
  }

  /** The main signal with the highest multipath; null if none has a value. */
  public @Nullable Signal worstMultipathSignal() {
    return mainSignals().stream()
        .max(Comparator.comparingDouble(this::meanMultipathMeters))
        .orElse(null);
  }

  public double meanMultipathMeters(Signal signal) {
    return multipathMeters.getOrDefault(signal, MeanSnapshot.NONE).mean();
  }

  /**
   * The signals on which multipath is graded: on each of a system's {@link MainBands}, the one with
   * most values. A band that only now and then replaced a missing one is left out.
   */
  public List<Signal> mainSignals() {
    List<Signal> main = new ArrayList<>();
    for (GnssSystem system : GnssSystem.ALL) {
      SortedMap<Integer, Signal> leaders = new TreeMap<>();
      for (Signal signal : multipathMeters.keySet()) {
        if (signal.system() == system) {
          leaders.merge(
              signal.band(),
              signal,
              (first, other) ->
                  values(other) > LEAD_FACTOR * (double) values(first) ? other : first);
        }
      }
      long most = leaders.values().stream().mapToLong(this::values).max().orElse(0);
      leaders.values().removeIf(signal -> (double) values(signal) < LEAST_SHARE * (double) most);
      int bands = MainBands.among(system, leaders.values().stream().mapToInt(MainBands::bit).sum());
      leaders.values().stream()
          .filter(signal -> (MainBands.bit(signal) & bands) != 0)
          .forEach(main::add);
    }
    return main;
  }

  private long values(Signal signal) {
    return multipathMeters.getOrDefault(signal, MeanSnapshot.NONE).count();
  }

  public GradeCounts plus(GradeCounts other) {
    SortedMap<Signal, MeanSnapshot> sums = new TreeMap<>(multipathMeters);
    other.multipathMeters.forEach((signal, sum) -> sums.merge(signal, sum, MeanSnapshot::plus));
    return new GradeCounts(
        observedSignals + other.observedSignals,
        expectedSignals + other.expectedSignals,
        slips + other.slips,
        slipObservations + other.slipObservations,
        sums,
        bySystem.plus(other.bySystem));
  }

  /** What has been counted since {@code earlier}. */
  public GradeCounts minus(GradeCounts earlier) {
    SortedMap<Signal, MeanSnapshot> sums = new TreeMap<>(multipathMeters);
    sums.replaceAll(
        (signal, sum) ->
            sum.minus(earlier.multipathMeters.getOrDefault(signal, MeanSnapshot.NONE)));
    sums.values().removeIf(sum -> sum.count() == 0);
    return new GradeCounts(
        Math.max(0, observedSignals - earlier.observedSignals),
        Math.max(0, expectedSignals - earlier.expectedSignals),
        Math.max(0, slips - earlier.slips),
        Math.max(0, slipObservations - earlier.slipObservations),
        sums,
        bySystem.minus(earlier.bySystem));
  }

  public GradeCounts withExpectedSignals(long expected) {
    return new GradeCounts(
        observedSignals, expected, slips, slipObservations, multipathMeters, bySystem);
  }

  public GradeCounts withBySystem(ObservationCounts other) {
    return new GradeCounts(
        observedSignals, expectedSignals, slips, slipObservations, multipathMeters, other);
  }

  public static GradeCounts transfer(State state, GradeCounts value) {
    SortedMap<Signal, MeanSnapshot> sums = new TreeMap<>();
    state
        .list(
            List.copyOf(value.multipathMeters.entrySet()),
            Map.entry(Signal.of(GnssSystem.GPS, "1C"), MeanSnapshot.NONE),
            (to, each) ->
                Map.entry(to.of(each.getKey()), MeanSnapshot.transfer(to, each.getValue())))
        .forEach(each -> sums.put(each.getKey(), each.getValue()));
    return new GradeCounts(
        state.of(value.observedSignals),
        state.of(value.expectedSignals),
        state.of(value.slips),
        state.of(value.slipObservations),
        sums,
        state.version() >= BY_SYSTEM_VERSION
            ? ObservationCounts.transfer(state, value.bySystem)
            : ObservationCounts.NONE);
  }
}
