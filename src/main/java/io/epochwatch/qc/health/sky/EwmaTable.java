package io.epochwatch.qc.health.sky;

import io.epochwatch.qc.state.State;

/**
 * A compact array of time-weighted running means, such as one for each sky cell or satellite. The
 * owner calls {@link #fade} at regular intervals, which makes each entry an exponentially weighted
 * moving average (EWMA).
 */
public final class EwmaTable implements State.Part {
  private final float[] means;
  private final float[] learntSeconds;

  public EwmaTable(int size) {
    means = new float[size];
    learntSeconds = new float[size];
  }

  /** Learns nothing from NaN, or at a negative index. */
  public void learn(int index, double value, double seconds) {
    if (index >= 0 && seconds > 0 && !Double.isNaN(value)) {
      learntSeconds[index] += (float) seconds;
      means[index] += (float) ((value - means[index]) * seconds / learntSeconds[index]);
    }
  }

  /** Returns the mean, or NaN if the entry has less than {@code leastSeconds} of data. */
  public double known(int index, double leastSeconds) {
    return index >= 0 && learntSeconds[index] >= leastSeconds ? means[index] : Double.NaN;
  }

  /**
   * Returns the mean shrunk towards a prior value: {@code (mean × T + prior × priorSeconds) / (T +
   * priorSeconds)}, where T is the time that has been learnt.
   */
  public double blended(int index, double prior, double priorSeconds) {
    if (index < 0) {
      return prior;
    }
    return prior
        + (means[index] - prior) * learntSeconds[index] / (learntSeconds[index] + priorSeconds);
  }

  /** Multiplies the weight of everything learnt so far by {@code share}. */
  public void fade(double share) {
    for (int index = 0; index < means.length; index++) {
      learntSeconds[index] *= (float) share;
    }
  }

  @Override
  public void transfer(State state) {
    int next = 0;
    while (true) {
      while (!state.restoring() && next < means.length && learntSeconds[next] == 0) {
        next++;
      }
      next = state.of(next < means.length ? next : -1);
      if (next < 0) {
        return;
      }
      means[next] = state.of(means[next]);
      learntSeconds[next] = state.of(learntSeconds[next]);
      next++;
    }
  }
}
