package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/**
 * An exponentially weighted moving average (EWMA) of values that each cover a span of time. The
 * checks use it to learn a station's baselines.
 *
 * <pre>
 * T    = min(T + Δt, memorySeconds)
 * mean = mean + (value − mean) × Δt / T
 * </pre>
 *
 * <p>Until {@code memorySeconds} of data have been seen it is the plain mean, so it needs no
 * starting value.
 */
public final class Ewma implements State.Part {
  public static final double DAY_SECONDS = 86_400;

  /** A float holds any memory in use exactly, and makes the object a fifth smaller. */
  private final float memorySeconds;

  private double mean;
  private double learntSeconds;

  public Ewma() {
    this(DAY_SECONDS);
  }

  public Ewma(double memorySeconds) {
    this.memorySeconds = (float) memorySeconds;
  }

  public void learn(double value, double seconds) {
    learntSeconds = Math.max(seconds, Math.min(memorySeconds, learntSeconds + seconds));
    mean += (value - mean) * seconds / learntSeconds;
  }

  /** Returns the mean, or zero before anything has been learnt. */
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
