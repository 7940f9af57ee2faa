package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.State;

/**
 * An immutable copy of a {@link Mean}'s sum and count. Subtracting an earlier copy gives the mean
 * of the values that were added in between.
 */
public record MeanSnapshot(double total, long count) {
  public static final MeanSnapshot NONE = new MeanSnapshot(0, 0);

  /** NaN without values. */
  public double mean() {
    return count == 0 ? Double.NaN : total / count;
  }

  public MeanSnapshot plus(MeanSnapshot other) {
    return new MeanSnapshot(total + other.total, count + other.count);
  }

  /** What has been added since {@code earlier}. */
  public MeanSnapshot minus(MeanSnapshot earlier) {
    return count <= earlier.count
        ? NONE
        : new MeanSnapshot(total - earlier.total, count - earlier.count);
  }

  public static MeanSnapshot transfer(State state, MeanSnapshot value) {
    return new MeanSnapshot(state.of(value.total), state.of(value.count));
  }
}
