package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/**
 * Estimates the standard deviation of a measure from the values above its baseline alone (the upper
 * semi-deviation), for {@link AdaptiveThreshold}. One side is used because most measures are
 * skewed.
 *
 * <pre>σ = √(2 × EWMA(max(0, value − baseline)²))</pre>
 *
 * <p>A value enters the estimate only 20 to 40 samples later, so that the start of a fault does not
 * raise the threshold that it has to cross.
 */
final class UpperDeviation implements State.Part {
  private static final int SAMPLES_PER_BLOCK = 20;

  private final Ewma squares;

  // Samples are summed in blocks. A full block waits until the next one is full too, and only then
  // enters the estimate.
  private int samples;
  private float openSum;
  private float openSeconds;
  private float waitingSum;
  private float waitingSeconds;

  UpperDeviation(double memorySeconds) {
    squares = new Ewma(memorySeconds);
  }

  double value() {
    return Math.sqrt(2 * squares.value());
  }

  void learn(double excess, double seconds) {
    openSum += (float) (excess > 0 ? excess * excess * seconds : 0);
    openSeconds += (float) seconds;
    if (++samples == SAMPLES_PER_BLOCK) {
      if (waitingSeconds > 0) {
        squares.learn(waitingSum / waitingSeconds, waitingSeconds);
      }
      waitingSum = openSum;
      waitingSeconds = openSeconds;
      openBlock();
    }
  }

  /** Drops the samples that have not entered the estimate yet, because they led up to an alarm. */
  void discardLatest() {
    waitingSum = 0;
    waitingSeconds = 0;
    openBlock();
  }

  private void openBlock() {
    samples = 0;
    openSum = 0;
    openSeconds = 0;
  }

  @Override
  public void transfer(State state) {
    squares.transfer(state);
    samples = state.of(samples);
    openSum = state.of(openSum);
    openSeconds = state.of(openSeconds);
    waitingSum = state.of(waitingSum);
    waitingSeconds = state.of(waitingSeconds);
  }
}
