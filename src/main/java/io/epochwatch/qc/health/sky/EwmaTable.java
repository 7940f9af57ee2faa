package io.epochwatch.qc.health.sky;

import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.Objects;

/**
 * A compact array of time-weighted running means, such as one for each sky cell or satellite. The
 * owner calls {@link #fade} at regular intervals, which makes each entry an exponentially weighted
 * moving average (EWMA).
 */
public final class EwmaTable implements State.Part {
  private final int size;

  // These grow to the highest index that has learnt anything.
  private float[] means = new float[0];
  private float[] learntSeconds = new float[0];

  public EwmaTable(int size) {
    this.size = size;
  }

  /** Learns nothing from NaN, or at a negative index. */
  public void learn(int index, double value, double seconds) {
    if (index >= 0 && seconds > 0 && !Double.isNaN(value)) {
      makeRoomFor(index);
      learntSeconds[index] += (float) seconds;
      means[index] += (float) ((value - means[index]) * seconds / learntSeconds[index]);
    }
  }

  /** Returns the mean, or NaN if the entry has less than {@code leastSeconds} of data. */
  public double known(int index, double leastSeconds) {
    return has(index) && learntSeconds[index] >= leastSeconds ? means[index] : Double.NaN;
  }

  /**
   * Returns the mean shrunk towards a prior value: {@code (mean × T + prior × priorSeconds) / (T +
   * priorSeconds)}, where T is the time that has been learnt.
   */
  public double blended(int index, double prior, double priorSeconds) {
    if (!has(index)) {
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

  private boolean has(int index) {
    return index >= 0 && index < means.length;
  }

  private void makeRoomFor(int index) {
    if (Objects.checkIndex(index, size) >= means.length) {
      means = Arrays.copyOf(means, index + 1);
      learntSeconds = Arrays.copyOf(learntSeconds, index + 1);
    }
  }

  @Override
  public void transfer(State state) {
    int next = 0;
    while (true) {
      while (!state.restoring() && next < means.length && learntSeconds[next] == 0) {
        next++;
      }
      next = state.of(has(next) ? next : -1);
      if (next < 0) {
        return;
      }
      makeRoomFor(next);
      means[next] = state.of(means[next]);
      learntSeconds[next] = state.of(learntSeconds[next]);
      next++;
    }
  }
}
