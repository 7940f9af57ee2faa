package io.epochwatch.qc.health;

import io.epochwatch.qc.state.State;

/** A mean over time: of all values at first, then fading with a fixed memory. */
final class Normal implements State.Part {
  private static final double DAY_SECONDS = 86_400;

  private final double memorySeconds;
  private double mean;
  private double learntSeconds;

  Normal() {
    this(DAY_SECONDS);
  }

  Normal(double memorySeconds) {
    this.memorySeconds = memorySeconds;
  }

  void learn(double value, double seconds) {
    learntSeconds = Math.max(seconds, Math.min(memorySeconds, learntSeconds + seconds));
    mean += (value - mean) * seconds / learntSeconds;
  }

  /** Zero before anything is learnt. */
  double value() {
    return mean;
  }

  boolean hasLearnt(double seconds) {
    return learntSeconds >= seconds;
  }

  @Override
  public void transfer(State state) {
    mean = state.of(mean);
    learntSeconds = state.of(learntSeconds);
  }
}
