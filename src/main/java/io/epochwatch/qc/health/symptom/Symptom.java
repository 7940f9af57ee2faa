package io.epochwatch.qc.health.symptom;

import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StationSettings;
import java.util.List;

/** One way in which a station's data can become worse than its normal. */
public interface Symptom extends State.Part {
  /** Of data, before a station gets a verdict. */
  double WARM_UP_SECONDS = 60;

  /** Sees every epoch; for counting only. */
  default void count(CheckedEpoch checked) {}

  /**
   * Weighs the evidence and learns what is normal, every few seconds.
   *
   * @param seconds of data since the last call; gaps do not count
   */
  void evaluate(CheckedEpoch checked, double seconds, StationSettings settings);

  /**
   * Follows the look at each half minute of GPS time, for what changes only with the sky.
   *
   * @param unobserved the healthy satellites above the horizon that the epoch lacks
   */
  default void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {}

  /**
   * Whether the data cannot be taken for this station's at present. The other symptoms then rest,
   * and once this one has a problem, theirs are not listed.
   */
  default boolean invalidatesData() {
    return false;
  }

  /** Adds the problems that stand now. */
  void report(List<Problem> problems);
}
