package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.State;

/**
 * A running arithmetic mean, kept as a sum and a count so that two means can be merged. NaN values
 * are ignored.
 */
public final class Mean implements State.Part {
  private double sum;
  private long count;

  /** Adds a value, unless it is NaN. */
  public void add(double value) {
    if (!Double.isNaN(value)) {
      sum += value;
      count++;
    }
  }

  public void add(Mean other) {
    sum += other.sum;
    count += other.count;
  }

  public long count() {
    return count;
  }

  public MeanSnapshot sum() {
    return new MeanSnapshot(sum, count);
  }

  /** NaN without values. */
  public double value() {
    return sum / count;
  }

  @Override
  public void transfer(State state) {
    sum = state.of(sum);
    count = state.of(count);
  }
}
