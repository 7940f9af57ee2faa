package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds, for each satellite in view, the observed minus modelled changes of its carrier phase,
 * summed over recent time windows ({@link RangeSums}). {@link TdcpMovementDetector} takes all
 * satellites' sums for one window from here, and estimates from them whether and how far the
 * antenna has moved.
 */
final class RangeSumTable implements State.Part {

  /**
   * A satellite's drift and variance are forgotten when it has been absent for more ticks than
   * this.
   */
  private static final int LONGEST_UNSEEN_TICKS = 20;

  /**
   * Limits the redundancy correction to a factor of two, for a satellite that dominates the clock.
   */
  private static final double LEAST_REDUNDANCY = 0.5;

  private final SatelliteMap<RangeSums> satellites = new SatelliteMap<>(RangeSums::new);

  // These are derived from the map, and are not stored in snapshots.
  private final List<RangeSums> listed = new ArrayList<>();
  private boolean listIsStale = true;
  private WeightedRangeSums ranges = new WeightedRangeSums(0);

  void add(Satellite satellite, int slot, double meters, boolean singleBand) {
    listIsStale |= satellites.find(satellite) == null;
    RangeSums sums = satellites.get(satellite);
    sums.slot = slot;
    sums.add(meters, singleBand);
  }

  void endTick(int epochs) {
    if (listIsStale) {
      relist();
    }
    for (RangeSums sums : listed) {
      sums.endTick(epochs);
      listIsStale |= sums.unseenTicks > LONGEST_UNSEEN_TICKS;
    }
    if (listIsStale) {
      relist();
    }
  }

  /**
   * Returns all satellites' sums over a window. The result is overwritten by the next call.
   *
   * @param stretch the factor by which a gap has lengthened the window; the drift's error grows
   *     with it
   */
  WeightedRangeSums over(SlidingWindow window, double stretch) {
    ranges.clear();
    for (RangeSums sums : listed) {
      if (sums.weigh(window)) {
        ranges.add(sums, sums.meters(window), sums.weight / (stretch * stretch));
      }
    }
    return ranges;
  }

  /**
   * Returns the sums since the last {@link #clear}, with a window's variances scaled to that time.
   */
  WeightedRangeSums sinceCleared(double seconds, SlidingWindow window) {
    ranges.clear();
    for (RangeSums sums : listed) {
      if (sums.weigh(window)) {
        ranges.add(sums, sums.unmeasuredMeters(seconds), sums.weight * window.seconds() / seconds);
      }
    }
    return ranges;
  }

  /** Updates each satellite's variance from the sums that {@link #over} has just returned. */
  void learnVariance(SlidingWindow window, double clockMeters) {
    double perTotalWeight = ranges.count == 0 ? 0 : 1 / ranges.totalWeight();
    for (RangeSums sums : listed) {
      double residual = sums.meters(window) - clockMeters;
      if (!Double.isNaN(residual)) {
        // A satellite's residual is too small by its share in the clock estimate (its leverage).
        double redundancy = Math.max(LEAST_REDUNDANCY, 1 - sums.weight * perTotalWeight);
        sums.learnVariance(window, residual * residual / redundancy);
      }
    }
  }

  /** Advances the window that was last passed to {@link #over} by half of its length. */
  void slide(SlidingWindow window, boolean learnsDrift) {
    for (RangeSums sums : listed) {
      if (learnsDrift) {
        sums.learnDrift(window);
      }
      sums.slide(window);
    }
  }

  void shareDrift(SlidingWindow from) {
    listed.forEach(sums -> sums.shareDrift(from));
  }

  void clear() {
    listed.forEach(RangeSums::clear);
  }

  void forget() {
    satellites.clear();
    listed.clear();
  }

  boolean isEmpty() {
    return listed.isEmpty();
  }

  private void relist() {
    listed.clear();
    satellites.removeIf(sums -> sums.unseenTicks > LONGEST_UNSEEN_TICKS);
    satellites.forEach((satellite, sums) -> listed.add(sums));
    ranges = ranges.slots.length < listed.size() ? new WeightedRangeSums(listed.size()) : ranges;
    listIsStale = false;
  }

  @Override
  public void transfer(State state) {
    satellites.transfer(state);
  }
}
