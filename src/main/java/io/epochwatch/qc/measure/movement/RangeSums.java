package io.epochwatch.qc.measure.movement;

import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * One satellite's observed minus modelled changes of carrier phase (TDCP residuals), summed over
 * each {@link SlidingWindow} to detect a movement of the antenna. For each window it also learns
 * the drift and the variance that the sum has while the antenna is still. A movement shows as a sum
 * that departs from that drift. A sum is NaN if the phase was interrupted within the window.
 */
final class RangeSums implements State.Part {
  // The drift comes from errors of orbit, clock, troposphere and position, and changes within ten
  // minutes. It is averaged over that time, but over at least 3 and at most 16 half windows.
  private static final double DRIFT_MEMORY_SECONDS = 600;
  private static final int FEWEST_DRIFT_HALVES = 3;
  private static final int MOST_DRIFT_HALVES = 16;

  private static final int VARIANCE_MEMORY_SUMS = 24;

  /** By window: how many sums are needed before the variance is used, also to reject outliers. */
  private static final int[] FIRST_SUMS = {8, 4, 3, 3, 3};

  /**
   * A window's initial variance is this multiple of the next shorter window's. A random walk alone
   * would give four, and the drift's error adds to that.
   */
  private static final double GROWTH = 6;

  // Lower limits of a sum's standard deviation: phase noise, and the random walk of the best
  // satellite clocks and of water vapour.
  private static final double LEAST_METERS = 0.002;
  private static final double LEAST_WALK_METERS_PER_ROOT_SECOND = 0.001;

  /** Added uncertainty on a single band: travelling ionospheric disturbances cause 0.4 TECU/min. */
  private static final double IONOSPHERE_METERS_PER_SECOND = 0.001;

  /**
   * Drift and variance restart when a switch between one band and two has lasted this many ticks.
   */
  private static final int TICKS_TO_CHANGE_BANDS = 5;

  private final float[] newerMeters = new float[SlidingWindow.COUNT];
  private final float[] olderMeters = new float[SlidingWindow.COUNT];
  private final float[] driftMetersPerSecond = new float[SlidingWindow.COUNT];
  private final float[] variance = new float[SlidingWindow.COUNT];
  private final byte[] halves = new byte[SlidingWindow.COUNT];
  private final byte[] sums = new byte[SlidingWindow.COUNT];
  private boolean singleBand;
  private int otherBandTicks;

  /** The change in the tick so far, and the number of epochs that gave one. */
  private float tickMeters;

  private int tickEpochs;

  /** The sum since the last piece of an ongoing movement was measured. */
  private float unmeasuredMeters = Float.NaN;

  int unseenTicks;

  // These describe the current epoch and window only, and are not stored in snapshots.
  int slot;

  /** The inverse variance of the sum; zero while drift and variance are unknown. */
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
      Arrays.fill(halves, (byte) 0);
      Arrays.fill(sums, (byte) 0);
      Arrays.fill(newerMeters, Float.NaN);
      Arrays.fill(olderMeters, Float.NaN);
    }
    if (fromOneBand == singleBand) {
      otherBandTicks = 0;
      tickMeters += (float) meters;
      tickEpochs++;
    }
  }

  /**
   * Adds the finished tick to all sums. They become NaN if the satellite missed one of its epochs.
   */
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

  /** Whether the window's drift and variance are known. */
  private boolean isKnown(SlidingWindow window) {
    return sums[window.index] >= FIRST_SUMS[window.index];
  }

  /** The sum less the drift; NaN if either is unknown. */
  double meters(SlidingWindow window) {
    int s = window.index;
    double sum = window.hasHalves() ? olderMeters[s] + newerMeters[s] : newerMeters[s];
    return halves[s] == 0 ? Double.NaN : sum - driftMetersPerSecond[s] * window.seconds();
  }

  double unmeasuredMeters(double seconds) {
    return unmeasuredMeters - driftMetersPerSecond[0] * seconds;
  }

  /** Sets {@link #weight} for a window without a gap, and returns whether it is known. */
  boolean weigh(SlidingWindow window) {
    weight = isKnown(window) ? 1 / variance(window) : 0;
    return weight > 0;
  }

  private double variance(SlidingWindow window) {
    double seconds = window.seconds();
    double least =
        LEAST_METERS * LEAST_METERS
            + LEAST_WALK_METERS_PER_ROOT_SECOND * LEAST_WALK_METERS_PER_ROOT_SECOND * seconds;
    double ionosphere = singleBand ? IONOSPHERE_METERS_PER_SECOND * seconds : 0;
    // A variance estimated from few sums may be too small by chance.
    double smallSampleFactor = 1 + 2.0 / sums[window.index];
    return Math.max(least + ionosphere * ionosphere, smallSampleFactor * variance[window.index]);
  }

  /** Updates the window's variance from a squared residual, with outliers downweighted. */
  void learnVariance(SlidingWindow window, double square) {
    int s = window.index;
    if (sums[s] == 0) {
      variance[s] = (float) (s > 0 ? GROWTH * variance[s - 1] : square);
    }
    double robustWeight = weight > 0 ? StudentTLoss.weight(square * weight) : 1;
    sums[s] = (byte) Math.min(sums[s] + 1, VARIANCE_MEMORY_SUMS);
    variance[s] += (float) ((robustWeight * square - variance[s]) / (sums[s] + 1));
  }

  /**
   * Updates the drift from the half that is leaving the window. The data under test therefore never
   * influences the drift that it is compared with.
   */
  void learnDrift(SlidingWindow window) {
    int s = window.index;
    double residual = olderMeters[s] - driftMetersPerSecond[s] * window.olderSeconds();
    if (!Double.isNaN(residual)) {
      int memory = (int) Math.min(MOST_DRIFT_HALVES, DRIFT_MEMORY_SECONDS / window.olderSeconds());
      halves[s] = (byte) Math.min(halves[s] + 1, Math.max(FEWEST_DRIFT_HALVES, memory));
      double clipped =
          residual * residual * weight > StudentTLoss.OUTLIER_SIGMAS * StudentTLoss.OUTLIER_SIGMAS
              ? Math.copySign(StudentTLoss.OUTLIER_SIGMAS / Math.sqrt(weight), residual)
              : residual;
      driftMetersPerSecond[s] += (float) (clipped / (window.olderSeconds() * halves[s]));
    }
  }

  void slide(SlidingWindow window) {
    olderMeters[window.index] = newerMeters[window.index];
    newerMeters[window.index] = 0;
  }

  /**
   * Copies a window's drift to all shorter windows when a movement begins. Their own drifts are
   * less precise, and have absorbed the start of the movement.
   */
  void shareDrift(SlidingWindow from) {
    if (isKnown(from)) {
      Arrays.fill(driftMetersPerSecond, 0, from.index, driftMetersPerSecond[from.index]);
    }
  }

  /** Resets all sums, but keeps the drifts and variances. */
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
