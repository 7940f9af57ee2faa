package io.epochwatch.qc.slip;

/**
 * The density of a {@link Step}'s observations for given slips, with g and I integrated out.
 *
 * <p>Real errors have heavy tails, and each source has its bad moments alone. So the range error,
 * the ionosphere and the phase noise each follow a mixture of normal distributions of growing
 * width, and the density is the sum over all combinations. The code follows Student's t.
 */
final class Likelihood {
  /** The noise of a jump that is no whole number: it covers all from a quarter cycle on. */
  private static final double FRACTION_SIGMA_CYCLES = 0.12;

  // Factors on the variance, and their probabilities. Wider tails mean fewer false slips and
  // fewer sizes. The ionosphere's are the widest, for scintillation.
  private static final double[] RANGE_WIDTHS = {1, 2.5, 12};
  private static final double[] RANGE_SHARES = {0.985, 0.015, 0.0001};
  private static final double[] IONOSPHERE_WIDTHS = {1, 4, 16, 500};
  private static final double[] IONOSPHERE_SHARES = {0.94, 0.06, 0.002, 0.00002};
  private static final double[] NOISE_WIDTHS = {1, 4, 16};
  private static final double[] NOISE_SHARES = {0.95, 0.05, 0.0005};

  /** Jumps of the satellite's clock, which move all codes and phases alike; in m². */
  private static final double[] CLOCK_JUMP_VARIANCES = {1, 1e4, 1e11};

  private static final double CLOCK_JUMP_SHARE = 3e-7; // Far rarer than any pattern of slips.
  private static final double CODE_FREEDOM = 5; // The density falls as the power (5 + 1) / 2.

  /** A code may be wrong by any amount, so it never counts for more than this factor. */
  private static final double CODE_BLUNDER = 1e-9;

  private static final double NEGLIGIBLE_MISFIT = 300; // Not worth an exponential.

  private final Adjustment adjustment = new Adjustment();

  /** The density, up to a factor that all slips of one step share. */
  double of(Step step, double[] cycles) {
    double weights = 1;
    adjustment.clear(step.phaseMeters[0] - step.wavelengthMeters[0] * cycles[0]);
    for (int s = 0; s < step.count; s++) {
      double variance = variance(step, s, cycles[s]);
      weights *= step.phaseVariance[s] / variance;
      double meters = step.phaseMeters[s] - step.wavelengthMeters[s] * cycles[s];
      adjustment.add(meters, step.mu[s], 1 / variance);
    }
    double density = 0;
    for (int r = 0; r < RANGE_WIDTHS.length; r++) {
      for (int n = 0; n < NOISE_WIDTHS.length; n++) {
        for (int i = 0; i < IONOSPHERE_WIDTHS.length; i++) {
          double share = RANGE_SHARES[r] * NOISE_SHARES[n] * IONOSPHERE_SHARES[i];
          double rangeVariance = RANGE_WIDTHS[r] * step.rangeVariance;
          density += share * normal(step, rangeVariance, IONOSPHERE_WIDTHS[i], NOISE_WIDTHS[n]);
        }
      }
    }
    for (double jumpVariance : CLOCK_JUMP_VARIANCES) {
      density +=
          CLOCK_JUMP_SHARE
              * normal(step, step.rangeVariance + jumpVariance, IONOSPHERE_WIDTHS[1], 1);
    }
    return density * Math.sqrt(weights) * ofCode(step);
  }

  /** A phase's variance, if it jumped by so many cycles. */
  static double variance(Step step, int s, double cycles) {
    double sigma = Step.isWhole(cycles) ? 0 : FRACTION_SIGMA_CYCLES * step.wavelengthMeters[s];
    return step.phaseVariance[s] + sigma * sigma;
  }

  /** One term of the mixture: exp(−χ² / 2) / √det(covariance of the phases). */
  private double normal(
      Step step, double rangeVariance, double ionosphereWidth, double noiseWidth) {
    double ionosphereVariance = ionosphereWidth * step.ionosphereVariance;
    adjustment.solve(1 / noiseWidth, 1 / rangeVariance, 1 / ionosphereVariance);
    if (!(adjustment.misfit < NEGLIGIBLE_MISFIT)) {
      return 0;
    }
    double volume = rangeVariance * ionosphereVariance * adjustment.determinant;
    for (int s = 0; s < step.count; s++) {
      volume *= noiseWidth;
    }
    return Math.exp(-0.5 * adjustment.misfit) / Math.sqrt(volume);
  }

  /** The phases fix g and I far better than a code can, so its density is a factor of its own. */
  private double ofCode(Step step) {
    adjustment.solve(1, 0, 1 / (IONOSPHERE_WIDTHS[1] * step.ionosphereVariance));
    double base = 1 + adjustment.codeMisfit(step) / CODE_FREEDOM;
    return 1 / (base * base * base) + CODE_BLUNDER;
  }
}
