package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/** A mean over time: of all values at first, then fading with a fixed memory. */
public final class Ewma implements State.Part {
  public static final double DAY_SECONDS = 86_400;

  private final double memorySeconds;
  private double mean;
  private double learntSeconds;

  public Ewma() {
    this(DAY_SECONDS);
  }

  public Ewma(double memorySeconds) {
    this.memorySeconds = memorySeconds;
  }

  public void learn(double value, double seconds) {
    learntSeconds = Math.max(seconds, Math.min(memorySeconds, learntSeconds + seconds));
    mean += (value - mean) * seconds / learntSeconds;
  }

  /** Zero before anything is learnt. */
  public double value() {
    return mean;
  }

  public boolean hasLearnt(double seconds) {
    return learntSeconds >= seconds;
  }

  public boolean hasLearntAnything() {
    return learntSeconds > 0;
  }

  @Override
  public void transfer(State state) {
    mean = state.of(mean);
    learntSeconds = state.of(learntSeconds);
  }
}
