package io.epochwatch.qc.health.symptom;

import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StationSettings;
import java.util.List;

/**
 * One health check of a station, such as the check for a C/N0 drop or for high latency. An
 * implementation learns the station's baseline, compares new data with it, and reports a {@link
 * Problem} while the data are worse.
 *
 * <p>The health monitor calls {@link #count} at every epoch, {@link #evaluate} about every 5 s, and
 * {@link #scan} every 30 s.
 */
public interface Symptom extends State.Part {

  /** How much data a station must send before it can be ok or degraded. */
  double WARM_UP_SECONDS = 60;

  /** Accumulates counts from one epoch. It runs at every epoch, so it must be cheap. */
  default void count(CheckedEpoch checked) {}

  /**
   * Updates the alarm and the baseline. It runs about every 5 s, or at each epoch if those are
   * rarer.
   *
   * @param seconds the span of data since the last call, not counting gaps
   */
  void evaluate(CheckedEpoch checked, double seconds, StationSettings settings);

  /**
   * Does the work that depends on the satellites' directions. This sky scan runs once in each 30 s
   * of GPS time, right after {@link #evaluate}.
   *
   * @param unobserved the healthy satellites above the horizon that the epoch lacks
   */
  default void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {}

  /**
   * Whether this check finds the present data unfit for any other check, as with two sources in one
   * stream. The other checks are then suspended, and their problems are hidden once this check
   * reports one.
   */
  default boolean invalidatesData() {
    return false;
  }

  /** Adds this check's current problems to the list. */
  void report(List<Problem> problems);
}
