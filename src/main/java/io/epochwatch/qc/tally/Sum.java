package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.State;

/** What a {@link Mean} holds at one moment. */
public record Sum(double total, long count) {
  public static final Sum NONE = new Sum(0, 0);

  /** NaN without values. */
  public double mean() {
    return count == 0 ? Double.NaN : total / count;
  }

  public Sum plus(Sum other) {
    return new Sum(total + other.total, count + other.count);
  }

  /** What has been added since {@code earlier}. */
  public Sum minus(Sum earlier) {
    return count <= earlier.count ? NONE : new Sum(total - earlier.total, count - earlier.count);
  }

  public static Sum transfer(State state, Sum value) {
    return new Sum(state.of(value.total), state.of(value.count));
  }
}
