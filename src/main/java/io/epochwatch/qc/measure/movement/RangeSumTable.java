package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;

/** The {@link RangeSums} of all satellites in view. */
final class RangeSumTable implements State.Part {
  /** What is learnt of a satellite does not outlast an absence of so many ticks. */
  private static final int LONGEST_UNSEEN_TICKS = 20;

  /** With few satellites one can nearly set the clock. Its square is then doubled at most. */
  private static final double LEAST_REDUNDANCY = 0.5;

  private final SatelliteMap<RangeSums> satellites =
      new SatelliteMap<>(RangeSums[]::new, RangeSums::new);

  // These follow from the map, and so are no part of the state.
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
   * The sums over a span, valid until the next call.
   *
   * @param stretch by which a gap has made the span longer; the drift's error grows with it
   */
  WeightedRangeSums over(SlidingWindow span, double stretch) {
    ranges.clear();
    for (RangeSums sums : listed) {
      if (sums.weigh(span)) {
        ranges.add(sums, sums.meters(span), sums.weight / (stretch * stretch));
      }
    }
    return ranges;
  }

  /** The sums since they were last cleared, with the scatter that a span has for its length. */
  WeightedRangeSums sinceCleared(double seconds, SlidingWindow span) {
    ranges.clear();
    for (RangeSums sums : listed) {
      if (sums.weigh(span)) {
        ranges.add(sums, sums.unmeasuredMeters(seconds), sums.weight * span.seconds() / seconds);
      }
    }
    return ranges;
  }

  /** Learns from the sums that {@link #over} has just given. */
  void learnScatter(SlidingWindow span, double clockMeters) {
    double perTotalWeight = ranges.count == 0 ? 0 : 1 / ranges.totalWeight();
    for (RangeSums sums : listed) {
      double residual = sums.meters(span) - clockMeters;
      if (!Double.isNaN(residual)) {
        // A satellite draws the clock to itself by its share of the weight.
        double redundancy = Math.max(LEAST_REDUNDANCY, 1 - sums.weight * perTotalWeight);
        sums.learnScatter(span, residual * residual / redundancy);
      }
    }
  }

  /** Slides the span that {@link #over} has just given. */
  void slide(SlidingWindow span, boolean learnsDrift) {
    for (RangeSums sums : listed) {
      if (learnsDrift) {
        sums.learnDrift(span);
      }
      sums.slide(span);
    }
  }

  void shareDrift(SlidingWindow from) {
    listed.forEach(sums -> sums.shareDrift(from));
  }

  void clear() {
    listed.forEach(RangeSums::clear);
  }

  void forget() {
    satellites.removeIf(sums -> true);
    listed.clear();
  }

  private void relist() {
    listed.clear();
    satellites.removeIf(sums -> sums.unseenTicks > LONGEST_UNSEEN_TICKS);
    satellites.forEach(listed::add);
    ranges =
        ranges.slots.length < listed.size() ? new WeightedRangeSums(2 * listed.size()) : ranges;
    listIsStale = false;
  }

  @Override
  public void transfer(State state) {
    satellites.transfer(state);
  }
}
