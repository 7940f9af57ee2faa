package io.epochwatch.qc.measure.slip;

import java.util.List;

/**
 * The result of testing one satellite's phase changes between two epochs for cycle slips: how
 * probable it is that nothing slipped, and the likeliest slip of each signal. It follows from
 * Bayes's rule, p(N | y) ∝ p(N) p(y | N), over the slip vectors N that {@link IntegerSearch} lists.
 *
 * @param probabilityOfNone the probability that no signal slipped
 * @param probabilityOfNoUnflaggedSlip the probability that no signal slipped, apart from those that
 *     were flagged or have returned after an absence
 * @param likeliest each signal's likeliest slip in cycles
 * @param certainBits one bit per signal, set if its slip (which may be zero) is at least 99%
 *     certain
 */
@SuppressWarnings("ArrayRecordComponent") // Verdicts are never compared for equality.
record SlipPosterior(
    double probabilityOfNone,
    double probabilityOfNoUnflaggedSlip,
    double[] likeliest,
    int certainBits) {

  /** A slip's size is reported only if it has at least this probability. */
  private static final double CERTAIN = 0.99;

  /** No signal slipped. */
  static final SlipPosterior CONTINUOUS =
      new SlipPosterior(1, 1, new double[StepEquations.MAX_SIGNALS], -1);

  /** Nothing is known of any signal. */
  static final SlipPosterior UNKNOWN =
      new SlipPosterior(0, 0, new double[StepEquations.MAX_SIGNALS], 0);

  /** Computes the posterior for a step from {@link SlipPrior} and {@link SlipLikelihood}. */
  static SlipPosterior on(StepEquations step, SlipRate rate) {
    if (step.count == 0) {
      return UNKNOWN;
    }
    IntegerSearch search = new IntegerSearch(step);
    List<double[]> candidates = search.candidates;
    SlipLikelihood likelihood = new SlipLikelihood(step);

    double[] posterior = new double[candidates.size()];
    double total = 0;
    double expected = 0;
    int best = 0;
    for (int c = 0; c < posterior.length; c++) {
      double[] candidate = candidates.get(c);
      posterior[c] = SlipPrior.of(step, candidate, rate) * likelihood.of(candidate);
      total += posterior[c];
      expected += isExpected(step, candidate) ? posterior[c] : 0;
      best = posterior[c] > posterior[best] ? c : best;
    }
    if (!(total > 0)) {
      return UNKNOWN;
    }
    double[] cycles = candidates.get(best);
    int certainBits = 0;
    for (int s = 0; s < step.count; s++) {
      double agreeing = 0;
      for (int c = 0; c < posterior.length; c++) {
        agreeing += candidates.get(c)[s] == cycles[s] ? posterior[c] : 0;
      }
      boolean unflaggedZero = cycles[s] == 0 && step.lockStatuses[s] == LockStatus.NONE;
      boolean sizable = unflaggedZero || (search.complete && StepEquations.isWhole(cycles[s]));
      certainBits |= sizable && agreeing >= CERTAIN * total ? 1 << s : 0;
    }
    return new SlipPosterior(posterior[0] / total, expected / total, cycles, certainBits);
  }

  private static boolean isExpected(StepEquations step, double[] cycles) {
    for (int s = 0; s < step.count; s++) {
      if (cycles[s] != 0 && step.lockStatuses[s] == LockStatus.NONE) {
        return false;
      }
    }
    return true;
  }

  boolean isCertain(int s) {
    return (certainBits >> s & 1) != 0;
  }

  long cycles(int s) {
    return (long) likeliest[s];
  }
}
