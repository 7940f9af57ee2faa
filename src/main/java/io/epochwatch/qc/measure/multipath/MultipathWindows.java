package io.epochwatch.qc.measure.multipath;

import io.epochwatch.qc.state.State;

/**
 * Computes the standard deviation of one code's multipath combination over two sliding windows: the
 * last 20 epochs, and the last 600 s. Values outside a gate around the recent mean are treated as
 * outliers or jumps, so that they do not count as multipath.
 */
final class MultipathWindows implements State.Part {
  static final int SHORT_EPOCHS = 20;

  /**
   * The long window keeps only the sums of this many blocks, so its size is the same at any rate.
   */
  static final int BLOCKS = 5;

  // The positions of a block's sums.
  private static final int COUNT = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int SUMS_PER_BLOCK = 3;

  private static final int FEWEST_LONG_SAMPLES = 5;

  /** A value that lies this many deviations from the recent ones is an outlier or a jump. */
  private static final double GATE_DEVIATIONS = 6;

  /** The gate is never narrower, so that rising multipath on a quiet code is not rejected. */
  private static final double NARROWEST_GATE_METERS = 2;

  /** The gate until there are enough values to estimate the code's noise. */
  private static final double FIRST_GATE_METERS = 10;

  /**
   * Larger errors are not multipath: a reflection with a longer delay hardly affects the
   * correlator.
   */
  private static final double WIDEST_GATE_METERS = 100;

  /**
   * The arc's first value plus all its jumps. It is subtracted from the values to keep them small.
   */
  private double originMeters;

  private int samples;
  private final float[] recent = new float[SHORT_EPOCHS];
  private double recentSum;
  private double recentSquares;

  // The sums of the current block.
  private int blockCount;
  private double blockSum;
  private double blockSquares;

  /** The same three for each earlier block, newest first. One array is much smaller than three. */
  private final double[] earlier = new double[(BLOCKS - 1) * SUMS_PER_BLOCK];

  private float longMeters = Float.NaN;

  /** The latest value, if it lay beyond the gate; otherwise NaN. */
  private double outlierMeters = Double.NaN;

  /**
   * Adds a value of the combination. A value outside the gate is left out. If the next value agrees
   * with it, the combination has jumped, and the jump is subtracted. If the next is another
   * outlier, the code has become noisy, and it is added clipped to the gate, which widens the gate.
   *
   * @return whether the short window has just been completely replaced by new values
   */
  boolean add(double meters) {
    if (samples == 0) {
      originMeters = meters;
    }
    int count = Math.min(samples, SHORT_EPOCHS);
    double level = count == 0 ? 0 : recentSum / count;
    double off = meters - originMeters - level;
    double previousOutlier = outlierMeters;
    outlierMeters = Double.NaN;
    if (Math.abs(off) <= NARROWEST_GATE_METERS || Math.abs(off) <= gateMeters(count)) {
      return keep((float) (meters - originMeters));
    }
    if (Math.abs(meters - previousOutlier) <= gateMeters(count)) {
      originMeters = previousOutlier - level;
      return keep((float) (meters - originMeters));
    }
    outlierMeters = meters;
    return !Double.isNaN(previousOutlier)
        && Math.abs(off) <= WIDEST_GATE_METERS
        && keep((float) (level + Math.copySign(gateMeters(count), off)));
  }

  /** Whether the latest value was left out or clipped. */
  boolean wasOutlier() {
    return !Double.isNaN(outlierMeters);
  }

  private double gateMeters(int count) {
    if (count < FEWEST_LONG_SAMPLES) {
      return FIRST_GATE_METERS;
    }
    double meters = GATE_DEVIATIONS * deviation(count, recentSum, recentSquares);
    return Math.min(WIDEST_GATE_METERS, Math.max(NARROWEST_GATE_METERS, meters));
  }

  private boolean keep(float value) {
    int place = samples++ % SHORT_EPOCHS;
    double oldest = recent[place];
    recent[place] = value;
    double square = (double) value * value;
    recentSum += value - oldest;
    recentSquares += square - oldest * oldest;
    blockCount++;
    blockSum += value;
    blockSquares += square;
    if (place < SHORT_EPOCHS - 1) {
      return false;
    }
    renewRecentSums();
    return true;
  }

  /**
   * Recomputes the running sums, which removes the rounding errors that a very large value leaves.
   */
  private void renewRecentSums() {
    samples = SHORT_EPOCHS;
    recentSum = 0;
    recentSquares = 0;
    for (double value : recent) {
      recentSum += value;
      recentSquares += value * value;
    }
  }

  /** Ends a block. The long window gets a value if the code came at half of the arc's epochs. */
  void closeBlock(boolean windowIsFull, int epochsInWindow) {
    int count = (int) earlierTotal(COUNT) + blockCount;
    double sum = earlierTotal(SUM) + blockSum;
    double sumOfSquares = earlierTotal(SQUARES) + blockSquares;
    System.arraycopy(earlier, 0, earlier, SUMS_PER_BLOCK, earlier.length - SUMS_PER_BLOCK);
    earlier[COUNT] = blockCount;
    earlier[SUM] = blockSum;
    earlier[SQUARES] = blockSquares;
    blockCount = 0;
    blockSum = 0;
    blockSquares = 0;
    boolean enough = windowIsFull && count >= Math.max(FEWEST_LONG_SAMPLES, epochsInWindow / 2);
    longMeters = enough ? (float) deviation(count, sum, sumOfSquares) : Float.NaN;
  }

  /** Adds up one kind of sum over the earlier blocks, from the oldest on. */
  private double earlierTotal(int kind) {
    double total = 0;
    for (int at = earlier.length - SUMS_PER_BLOCK + kind; at >= 0; at -= SUMS_PER_BLOCK) {
      total += earlier[at];
    }
    return total;
  }

  double shortMeters() {
    return samples < SHORT_EPOCHS ? Double.NaN : deviation(SHORT_EPOCHS, recentSum, recentSquares);
  }

  double longMeters() {
    return longMeters;
  }

  private static double deviation(int count, double sum, double sumOfSquares) {
    return Math.sqrt(Math.max(0, sumOfSquares - sum * sum / count) / (count - 1));
  }

  @Override
  public void transfer(State state) {
    originMeters = state.of(originMeters);
    samples = state.of(samples);
    state.fill(recent);
    recentSum = state.of(recentSum);
    recentSquares = state.of(recentSquares);
    blockCount = state.of(blockCount);
    blockSum = state.of(blockSum);
    blockSquares = state.of(blockSquares);
    transferEarlier(state, COUNT);
    transferEarlier(state, SUM);
    transferEarlier(state, SQUARES);
    longMeters = state.of(longMeters);
    if (state.version() >= 2) {
      outlierMeters = state.of(wasOutlier()) ? state.of(outlierMeters) : Double.NaN;
    }
  }

  /** The format has a zero for the current block first, and stores counts as integers. */
  private void transferEarlier(State state, int kind) {
    transfer(state, kind, 0);
    for (int at = kind; at < earlier.length; at += SUMS_PER_BLOCK) {
      earlier[at] = transfer(state, kind, earlier[at]);
    }
  }

  private static double transfer(State state, int kind, double value) {
    return kind == COUNT ? state.of((int) value) : state.of(value);
  }
}
