package io.epochwatch.qc.measure.slip;

import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/**
 * Estimates how often a station has unflagged slips of each {@link SlipPattern}, per satellite and
 * epoch, as an exponentially weighted moving average. {@link SlipPrior} uses the rates as prior
 * probabilities. Only certain slips are counted, so that false detections cannot cause more of
 * them.
 */
final class SlipRate implements State.Part {

  /**
   * The initial and lowest rates, by pattern. Their sum is about the IGS limit for a healthy
   * station.
   */
  private static final double[] LEAST = {1e-3, 1e-4, 1e-5};

  private static final double MOST = 0.02; // More would turn noise into slips.
  private static final double MEMORY_STEPS = 5000; // About 150 epochs of 35 satellites.

  private static final EnumDictionary<SlipPattern> PATTERNS =
      new EnumDictionary<>(SlipPattern.class, "INDEPENDENT", "SAME_CYCLES", "SAME_LENGTH");

  private final double[] rates = LEAST.clone();

  /** Decays the rates for one epoch, in which each of {@code steps} satellites made one step. */
  void age(int steps) {
    for (int p = 0; p < rates.length; p++) {
      rates[p] = Math.max(LEAST[p], rates[p] * (1 - steps / MEMORY_STEPS));
    }
  }

  /** The prior probability of such a slip in a step. */
  double of(SlipPattern pattern, StepEquations step) {
    return pattern == SlipPattern.INDEPENDENT && step.spansGap ? MOST : rates[pattern.ordinal()];
  }

  void count(SlipPattern pattern) {
    rates[pattern.ordinal()] = Math.min(rates[pattern.ordinal()] + 1 / MEMORY_STEPS, MOST);
  }

  @Override
  public void transfer(State state) {
    PATTERNS.fill(state, rates);
  }
}
