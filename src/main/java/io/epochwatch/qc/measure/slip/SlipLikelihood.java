package io.epochwatch.qc.measure.slip;

/**
 * The density of a {@link StepEquations}'s observations for given slips, with g and I integrated
 * out.
 *
 * <p>Real errors have heavy tails, and each source has its bad moments alone. So the range error,
 * the ionosphere and the phase noise each follow a mixture of normal distributions of growing
 * width, and the density is the sum over all combinations. The code follows Student's t.
 */
final class SlipLikelihood {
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

  /**
   * One width of one source of error: its factor on the covariance's determinant, and its weight.
   */
  private record Spread(double volume, double weight) {}

  private final StepEquations step;
  private final StepAdjustment adjustment = new StepAdjustment();
  private final Spread[] ranges = new Spread[RANGE_WIDTHS.length];
  private final Spread[] ionospheres = new Spread[IONOSPHERE_WIDTHS.length];
  private final Spread[] noises = new Spread[NOISE_WIDTHS.length];
  private final Spread[] clockJumps = new Spread[CLOCK_JUMP_VARIANCES.length];

  SlipLikelihood(StepEquations step) {
    this.step = step;
    for (int r = 0; r < ranges.length; r++) {
      ranges[r] = ofVariance(RANGE_WIDTHS[r] * step.rangeVariance);
    }
    for (int i = 0; i < ionospheres.length; i++) {
      ionospheres[i] = ofVariance(IONOSPHERE_WIDTHS[i] * step.ionosphereVariance);
    }
    for (int j = 0; j < clockJumps.length; j++) {
      clockJumps[j] = ofVariance(step.rangeVariance + CLOCK_JUMP_VARIANCES[j]);
    }
    for (int n = 0; n < noises.length; n++) {
      double volume = 1;
      for (int s = 0; s < step.count; s++) {
        volume *= NOISE_WIDTHS[n];
      }
      noises[n] = new Spread(volume, 1 / NOISE_WIDTHS[n]);
    }
  }

  private static Spread ofVariance(double variance) {
    return new Spread(variance, 1 / variance);
  }

  /** The density, up to a factor that all slips of one step share. */
  double of(double[] cycles) {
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
          density += share * normal(ranges[r], ionospheres[i], noises[n]);
        }
      }
    }
    for (Spread jump : clockJumps) {
      density += CLOCK_JUMP_SHARE * normal(jump, ionospheres[1], noises[0]);
    }
    return density * Math.sqrt(weights) * ofCode();
  }

  /** A phase's variance, if it jumped by so many cycles. */
  static double variance(StepEquations step, int s, double cycles) {
    double sigma =
        StepEquations.isWhole(cycles) ? 0 : FRACTION_SIGMA_CYCLES * step.wavelengthMeters[s];
    return step.phaseVariance[s] + sigma * sigma;
  }

  /** One term of the mixture: exp(−χ² / 2) / √det(covariance of the phases). */
  private double normal(Spread range, Spread ionosphere, Spread noise) {
    adjustment.solve(noise.weight, range.weight, ionosphere.weight);
    if (!(adjustment.misfit < NEGLIGIBLE_MISFIT)) {
      return 0;
    }
    double volume = range.volume * ionosphere.volume * adjustment.determinant * noise.volume;
    return Math.exp(-0.5 * adjustment.misfit) / Math.sqrt(volume);
  }

  /** The phases fix g and I far better than a code can, so its density is a factor of its own. */
  private double ofCode() {
    adjustment.solve(1, 0, ionospheres[1].weight);
    double base = 1 + adjustment.codeMisfit(step) / CODE_FREEDOM;
    return 1 / (base * base * base) + CODE_BLUNDER;
  }
}
