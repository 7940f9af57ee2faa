package io.epochwatch.qc.measure.slip;

/**
 * The prior probability p(N) of a slip vector N, which has one entry in cycles for each signal of a
 * satellite. It is the sum of one term for each {@link SlipPattern}, weighted by how often the
 * station has such slips ({@link SlipRate}).
 *
 * <p>For independent slips, every number of affected signals is equally likely. Their sizes follow
 * a 1 / n² law with a common scale, which ranges from one cycle to millions.
 */
final class SlipPrior {

  /**
   * The probability of a slip on an unflagged signal, if another is flagged or has just returned.
   */
  private static final double RATE_BESIDE_FLAG = 0.05;

  /** The probability of a slip on a signal that is flagged or has just returned. */
  private static final double RATE_WITH_FLAG = 0.6;

  /** The probability of a fractional jump, relative to one of whole cycles. */
  private static final double FRACTION_SHARE = 0.02;

  /**
   * The same for each further signal. If one phase has jumped by a fraction, others often have too.
   */
  private static final double FURTHER_FRACTION_SHARE = 0.1;

  // Scales of slip sizes and their probabilities: from a tracking loop that drops one cycle to a
  // cycle count that restarts.
  private static final double[] SCALES_CYCLES = {0.5, 5, 500, 1e6};
  private static final double[] SCALE_SHARES = {0.35, 0.35, 0.2, 0.1};

  // Scales in cycles. Slips by the same number are mostly of one cycle, whereas slips by the same
  // length need several cycles before the lengths match.
  private static final double SAME_CYCLES_SCALE = 0.3;
  private static final double SAME_LENGTH_SCALE = 10;

  private SlipPrior() {}

  static double of(StepEquations step, double[] cycles, SlipRate rates) {
    return independent(step, cycles, rates)
        + sameCycles(step, cycles, rates)
        + sameLength(step, cycles, rates);
  }

  static SlipPattern likeliestPattern(StepEquations step, double[] cycles, SlipRate rates) {
    double sameCycles = sameCycles(step, cycles, rates);
    double sameLength = sameLength(step, cycles, rates);
    if (independent(step, cycles, rates) >= Math.max(sameCycles, sameLength)) {
      return SlipPattern.INDEPENDENT;
    }
    return sameCycles > sameLength ? SlipPattern.SAME_CYCLES : SlipPattern.SAME_LENGTH;
  }

  private static double sameCycles(StepEquations step, double[] cycles, SlipRate rates) {
    boolean same = step.count > 1 && cycles[0] != 0;
    for (int s = 0; s < step.count; s++) {
      same &= cycles[s] == Math.rint(cycles[0]);
    }
    return same
        ? rates.of(SlipPattern.SAME_CYCLES, step) * ofSize(cycles[0], SAME_CYCLES_SCALE)
        : 0;
  }

  /**
   * The term for slips of nearly equal length. It falls smoothly with the difference in length, so
   * that it cannot override the data in choosing between neighbouring integers.
   */
  private static double sameLength(StepEquations step, double[] cycles, SlipRate rates) {
    double meters = cycles[0] * step.wavelengthMeters[0];
    double squares = 0;
    for (int s = 0; s < step.count; s++) {
      if (step.count == 1 || cycles[s] == 0 || !StepEquations.isWhole(cycles[s])) {
        return 0;
      }
      double off = cycles[s] - meters / step.wavelengthMeters[s];
      squares += off * off;
    }
    return rates.of(SlipPattern.SAME_LENGTH, step)
        * ofSize(cycles[0], SAME_LENGTH_SCALE)
        * Math.exp(-Math.PI * squares);
  }

  private static double independent(StepEquations step, double[] cycles, SlipRate rates) {
    double probability = 1;
    int unflagged = 0;
    int hit = 0;
    for (int s = 0; s < step.count; s++) {
      if (step.lockStatuses[s] == LockStatus.NONE) {
        unflagged++;
        hit += cycles[s] == 0 ? 0 : 1;
      } else {
        probability *= cycles[s] == 0 ? 1 - RATE_WITH_FLAG : RATE_WITH_FLAG;
      }
    }
    if (hit > 0) {
      double rate = rates.of(SlipPattern.INDEPENDENT, step);
      probability *= unflagged < step.count ? RATE_BESIDE_FLAG : rate;
      probability /= unflagged * binomial(unflagged, hit);
    }
    int fractions = 0;
    for (int s = 0; s < step.count; s++) {
      if (!StepEquations.isWhole(cycles[s])) {
        probability *= fractions++ == 0 ? FRACTION_SHARE : FURTHER_FRACTION_SHARE;
      }
    }
    return probability * ofSizes(step.count, cycles);
  }

  private static double ofSizes(int count, double[] cycles) {
    double sum = 0;
    for (int k = 0; k < SCALES_CYCLES.length; k++) {
      double product = SCALE_SHARES[k];
      for (int s = 0; s < count; s++) {
        product *= cycles[s] == 0 ? 1 : ofSize(cycles[s], SCALES_CYCLES[k]);
      }
      sum += product;
    }
    return sum;
  }

  /**
   * The probability of a slip of n cycles. It falls as 1 / n² beyond the scale, and sums to one.
   */
  private static double ofSize(double cycles, double scale) {
    double n = Math.ceil(Math.abs(cycles));
    return scale / (2 * (n - 1 + scale) * (n + scale));
  }

  private static double binomial(int n, int k) {
    double count = 1;
    for (int i = 1; i <= k; i++) {
      count = count * (n - k + i) / i;
    }
    return count;
  }
}
