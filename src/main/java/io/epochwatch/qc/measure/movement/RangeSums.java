package io.epochwatch.qc.measure.movement;

import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * One satellite's changes of range summed over each {@link SlidingWindow}, with the drift and the
 * scatter that such sums have while the antenna stands. A sum is NaN if the phase broke within it.
 */
final class RangeSums implements State.Part {
  // The drift comes from orbit, clock, weather and an inexact position, and bends within ten
  // minutes. It is a mean over that time, but over no fewer and no more halves than these.
  private static final double DRIFT_MEMORY_SECONDS = 600;
  private static final int FEWEST_DRIFT_HALVES = 3;
  private static final int MOST_DRIFT_HALVES = 16;

  private static final int SCATTER_MEMORY = 24;

  /** So many sums are taken at face value, since nothing is known yet to call them outliers by. */
  private static final int[] FIRST_SUMS = {8, 4, 3, 3, 3};

  /** A random walk has four times the variance over four times the span; drift adds to that. */
  private static final double GROWTH = 6;

  // No sum is trusted to be better than phase noise, or than the random walk of the best clocks
  // and of the water vapour.
  private static final double LEAST_METERS = 0.002;
  private static final double LEAST_WALK_METERS_PER_ROOT_SECOND = 0.001;

  /** What travelling waves do to the ionosphere's rate: 0.4 TECU/min. */
  private static final double IONOSPHERE_METERS_PER_SECOND = 0.001;

  /** After so many ticks with another number of bands, the satellite is learnt anew. */
  private static final int TICKS_TO_CHANGE_BANDS = 5;

  private final float[] newerMeters = new float[SlidingWindow.COUNT];
  private final float[] olderMeters = new float[SlidingWindow.COUNT];
  private final float[] driftMetersPerSecond = new float[SlidingWindow.COUNT];
  private final float[] variance = new float[SlidingWindow.COUNT];
  private final int[] halves = new int[SlidingWindow.COUNT];
  private final int[] sums = new int[SlidingWindow.COUNT];
  private boolean singleBand;
  private int otherBandTicks;

  /** The change in the tick so far, and the number of epochs that gave one. */
  private float tickMeters;

  private int tickEpochs;

  /** Since the movement under way was last measured. */
  private float unmeasuredMeters = Float.NaN;

  int unseenTicks;

  // Of the epoch and the span at hand, and so no part of the state.
  int slot;

  /** Zero while drift and scatter are unknown. */
  double weight;

  RangeSums() {
    Arrays.fill(newerMeters, Float.NaN);
    Arrays.fill(olderMeters, Float.NaN);
  }

  boolean isSingleBand() {
    return singleBand;
  }

  /** Takes an epoch's change. */
  void add(double meters, boolean fromOneBand) {
    if (fromOneBand != singleBand && (halves[0] == 0 || ++otherBandTicks > TICKS_TO_CHANGE_BANDS)) {
      singleBand = fromOneBand;
      Arrays.fill(halves, 0);
      Arrays.fill(sums, 0);
      Arrays.fill(newerMeters, Float.NaN);
      Arrays.fill(olderMeters, Float.NaN);
    }
    if (fromOneBand == singleBand) {
      otherBandTicks = 0;
      tickMeters += (float) meters;
      tickEpochs++;
    }
  }

  /** Adds a tick of so many epochs to the sums. */
  void endTick(int epochs) {
    float meters = tickEpochs == epochs ? tickMeters : Float.NaN;
    unseenTicks = tickEpochs == 0 ? unseenTicks + 1 : 0;
    tickMeters = 0;
    tickEpochs = 0;
    unmeasuredMeters += meters;
    for (int s = 0; s < SlidingWindow.COUNT; s++) {
      newerMeters[s] += meters;
    }
  }

  /** Whether drift and scatter are known. */
  private boolean isKnown(SlidingWindow span) {
    return sums[span.index] >= FIRST_SUMS[span.index];
  }

  /** The sum less the drift; NaN if either is unknown. */
  double meters(SlidingWindow span) {
    int s = span.index;
    double sum = span.hasHalves() ? olderMeters[s] + newerMeters[s] : newerMeters[s];
    return halves[s] == 0 ? Double.NaN : sum - driftMetersPerSecond[s] * span.seconds();
  }

  double unmeasuredMeters(double seconds) {
    return unmeasuredMeters - driftMetersPerSecond[0] * seconds;
  }

  /** Sets the weight of the sum over a span without a gap, and tells whether it has one. */
  boolean weigh(SlidingWindow span) {
    weight = isKnown(span) ? 1 / variance(span) : 0;
    return weight > 0;
  }

  private double variance(SlidingWindow span) {
    double seconds = span.seconds();
    double least =
        LEAST_METERS * LEAST_METERS
            + LEAST_WALK_METERS_PER_ROOT_SECOND * LEAST_WALK_METERS_PER_ROOT_SECOND * seconds;
    double ionosphere = singleBand ? IONOSPHERE_METERS_PER_SECOND * seconds : 0;
    // A scatter from few sums may be too small by chance.
    double doubt = 1 + 2.0 / sums[span.index];
    return Math.max(least + ionosphere * ionosphere, doubt * variance[span.index]);
  }

  /** Learns from the square of what the receiver's clock left of the sum. */
  void learnScatter(SlidingWindow span, double square) {
    int s = span.index;
    if (sums[s] == 0) {
      variance[s] = (float) (s > 0 ? GROWTH * variance[s - 1] : square);
    }
    double trust = weight > 0 ? StudentTLoss.weight(square * weight) : 1;
    sums[s] = Math.min(sums[s] + 1, SCATTER_MEMORY);
    variance[s] += (float) ((trust * square - variance[s]) / (sums[s] + 1));
  }

  /** Learns the drift from the half that leaves the span, so that it holds nothing under test. */
  void learnDrift(SlidingWindow span) {
    int s = span.index;
    double surprise = olderMeters[s] - driftMetersPerSecond[s] * span.olderSeconds();
    if (!Double.isNaN(surprise)) {
      int memory = (int) Math.min(MOST_DRIFT_HALVES, DRIFT_MEMORY_SECONDS / span.olderSeconds());
      halves[s] = Math.min(halves[s] + 1, Math.max(FEWEST_DRIFT_HALVES, memory));
      double clipped =
          surprise * surprise * weight > StudentTLoss.OUTLIER_SIGMAS * StudentTLoss.OUTLIER_SIGMAS
              ? Math.copySign(StudentTLoss.OUTLIER_SIGMAS / Math.sqrt(weight), surprise)
              : surprise;
      driftMetersPerSecond[s] += (float) (clipped / (span.olderSeconds() * halves[s]));
    }
  }

  void slide(SlidingWindow span) {
    olderMeters[span.index] = newerMeters[span.index];
    newerMeters[span.index] = 0;
  }

  /** For a movement: shorter spans have taken its start for drift, and know the drift less well. */
  void shareDrift(SlidingWindow from) {
    if (isKnown(from)) {
      Arrays.fill(driftMetersPerSecond, 0, from.index, driftMetersPerSecond[from.index]);
    }
  }

  /** All sums begin again; what was learnt stays. */
  void clear() {
    Arrays.fill(newerMeters, 0);
    Arrays.fill(olderMeters, Float.NaN);
    unmeasuredMeters = 0;
  }

  @Override
  public void transfer(State state) {
    state.fill(newerMeters);
    state.fill(olderMeters);
    state.fill(driftMetersPerSecond);
    state.fill(variance);
    state.fill(halves);
    state.fill(sums);
    singleBand = state.of(singleBand);
    otherBandTicks = state.of(otherBandTicks);
    tickMeters = state.of(tickMeters);
    tickEpochs = state.of(tickEpochs);
    unmeasuredMeters = state.of(unmeasuredMeters);
    unseenTicks = state.of(unseenTicks);
  }
}
