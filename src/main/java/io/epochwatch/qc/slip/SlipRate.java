package io.epochwatch.qc.slip;

import io.epochwatch.qc.state.State;

/**
 * How often this station slips unannounced, per satellite and epoch. Only slips beyond doubt are
 * counted, so that false alarms cannot breed more.
 */
final class SlipRate implements State.Part {
  /** The IGS limit for a healthy station. */
  private static final double LEAST = Tune.of("rate", 1e-3);

  private static final double MOST = 0.02;
  private static final double MEMORY_STEPS = 2000;

  private double rate = LEAST;

  /** Counts one satellite's step, and returns the prior probability of a slip in it. */
  double nextStep(Interval interval) {
    rate = rate > LEAST ? rate * (1 - 1 / MEMORY_STEPS) : LEAST;
    return interval.spansGap() ? MOST : rate;
  }

  void countSlip() {
    rate = Math.min(rate + 1 / MEMORY_STEPS, MOST);
  }

  @Override
  public void transfer(State state) {
    rate = state.of(rate);
  }
}
