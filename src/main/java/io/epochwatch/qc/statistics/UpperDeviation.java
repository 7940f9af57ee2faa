package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/**
 * How far a measure scatters above its normal. What it is shown counts only some tens of looks
 * later, so that the start of a fault does not raise the very threshold that it has to pass.
 */
final class UpperDeviation implements State.Part {
  private static final int SAMPLES_PER_BLOCK = 20;

  private final Ewma squares;

  // The block that is being filled, and the one that waits for its end.
  private int samples;
  private float openSum;
  private float openSeconds;
  private float waitingSum;
  private float waitingSeconds;

  UpperDeviation(double memorySeconds) {
    squares = new Ewma(memorySeconds);
  }

  /** The standard deviation of the upper side alone, since most measures are skewed. */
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

  /** Forgets what does not count yet: it has led up to an alarm. */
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
