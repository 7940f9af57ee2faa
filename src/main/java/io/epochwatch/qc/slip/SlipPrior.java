package io.epochwatch.qc.slip;

/**
 * How likely each vector of slips is before the phases are seen. Slips are rare; any number of a
 * satellite's signals is as likely to be hit as any other; and the sizes share a scale, which may
 * be one cycle or millions. No combination of sizes is favoured.
 */
final class SlipPrior {

  private static final double RATE_BESIDE_NOTICE = 0.05;

  /** For a signal that is flagged or has returned. */
  private static final double RATE_WITH_NOTICE = 0.6;

  /** Of jumps that are no whole number of cycles, relative to those that are. */
  static final double FRACTION_SHARE = Tune.of("fr", 0.02);

  private static final double[] SCALES_CYCLES = {0.5, 5, 500, 1e6};
  private static final double[] SCALE_SHARES = {0.35, 0.35, 0.2, 0.1};

  private SlipPrior() {}

  static double of(Step step, double[] cycles) {
    double probability = 1;
    int unannounced = 0;
    int hit = 0;
    for (int s = 0; s < step.count; s++) {
      if (step.notices[s] == Notice.NONE) {
        unannounced++;
        hit += cycles[s] == 0 ? 0 : 1;
      } else {
        probability *= cycles[s] == 0 ? 1 - RATE_WITH_NOTICE : RATE_WITH_NOTICE;
      }
    }
    if (hit > 0) {
      double rate = step.slipRate;
      probability *= unannounced < step.count ? RATE_BESIDE_NOTICE : rate;
      probability /= unannounced * subsets(unannounced, hit);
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
    double probability = scale / (2 * (n - 1 + scale) * (n + scale));
    return n == Math.abs(cycles) ? probability : FRACTION_SHARE * probability;
  }

  private static double subsets(int n, int k) {
    double count = 1;
    for (int i = 1; i <= k; i++) {
      count = count * (n - k + i) / i;
    }
    return count;
  }
}
