package io.epochwatch.qc.measure.slip;

/**
 * How likely each vector of slips is before the phases are seen: a sum over the {@link
 * SlipPattern}s. Independent slips hit any number of a satellite's signals as often as any other,
 * and their sizes share a scale, which may be one cycle or millions.
 */
final class SlipPrior {
  /** For a signal of a satellite that has another flagged or returned. */
  private static final double RATE_BESIDE_NOTICE = 0.05;

  /** For a signal that is flagged or has returned. */
  private static final double RATE_WITH_NOTICE = 0.6;

  /** Of jumps that are no whole number of cycles, relative to those that are. */
  private static final double FRACTION_SHARE = 0.02;

  /** Where one phase has jumped by a fraction, others often have. */
  private static final double FURTHER_FRACTION_SHARE = 0.1;

  // From a loop that drops a cycle to a count that begins anew.
  private static final double[] SCALES_CYCLES = {0.5, 5, 500, 1e6};
  private static final double[] SCALE_SHARES = {0.35, 0.35, 0.2, 0.1};

  // In cycles: equal slips are mostly of one, and slips of one length need several to match.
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

  /** Falls off smoothly, so that it cannot choose between neighbours against the data. */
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
    int unannounced = 0;
    int hit = 0;
    for (int s = 0; s < step.count; s++) {
      if (step.notices[s] == PriorContinuity.NONE) {
        unannounced++;
        hit += cycles[s] == 0 ? 0 : 1;
      } else {
        probability *= cycles[s] == 0 ? 1 - RATE_WITH_NOTICE : RATE_WITH_NOTICE;
      }
    }
    if (hit > 0) {
      double rate = rates.of(SlipPattern.INDEPENDENT, step);
      probability *= unannounced < step.count ? RATE_BESIDE_NOTICE : rate;
      probability /= unannounced * subsets(unannounced, hit);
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

  /** Falls as 1 / n² beyond the scale, and sums to one over all whole n but zero. */
  private static double ofSize(double cycles, double scale) {
    double n = Math.ceil(Math.abs(cycles));
    return scale / (2 * (n - 1 + scale) * (n + scale));
  }

  private static double subsets(int n, int k) {
    double count = 1;
    for (int i = 1; i <= k; i++) {
      count = count * (n - k + i) / i;
    }
    return count;
  }
}
