package io.epochwatch.qc.measure.slip;

/**
 * The likelihood p(y | N) of one satellite's observations y for a given slip vector N, with the
 * range error g and the ionospheric change I integrated out. {@link SlipPosterior} multiplies it by
 * the prior.
 *
 * <p>Real errors have heavy tails, and each source has its outliers independently of the others. So
 * g, I and the phase noise each follow a Gaussian mixture with components of growing variance. The
 * likelihood is the weighted sum of exp(−χ² / 2) / √det(C) over all combinations of components,
 * where C is the covariance of the phases. The code's residual follows Student's t.
 */
final class SlipLikelihood {

  /** Added noise for a half-cycle candidate, so that it covers jumps from 0.25 to 0.75 cycles. */
  private static final double FRACTION_SIGMA_CYCLES = 0.12;

  // The mixtures' components: factors on the variance (WIDTHS) and their probabilities (SHARES).
  // Wider tails give fewer false slips, but also fewer slips with a certain size. The ionosphere's
  // tails are the widest, to allow for scintillation.
  private static final double[] RANGE_WIDTHS = {1, 2.5, 12};
  private static final double[] RANGE_SHARES = {0.985, 0.015, 0.0001};
  private static final double[] IONOSPHERE_WIDTHS = {1, 4, 16, 500};
  private static final double[] IONOSPHERE_SHARES = {0.94, 0.06, 0.002, 0.00002};
  private static final double[] NOISE_WIDTHS = {1, 4, 16};
  private static final double[] NOISE_SHARES = {0.95, 0.05, 0.0005};

  /**
   * Further components for jumps of the satellite's clock, which move all codes and phases alike.
   */
  private static final double[] CLOCK_JUMP_VARIANCES = {1, 1e4, 1e11};

  private static final double CLOCK_JUMP_SHARE = 3e-7; // Far rarer than any pattern of slips.
  private static final double CODE_DEGREES_OF_FREEDOM =
      5; // The density falls as the power (5 + 1) / 2.

  /** A floor on the code's likelihood, because a code can be wrong by any amount. */
  private static final double CODE_BLUNDER = 1e-9;

  private static final double NEGLIGIBLE_CHI_SQUARE = 300; // Not worth an exponential.

  /**
   * One component of a mixture: its factor in the covariance's determinant, and its inverse
   * variance.
   */
  private record Component(double determinantFactor, double weight) {}

  private final StepEquations step;
  private final StepAdjustment adjustment = new StepAdjustment();
  private final Component[] ranges = new Component[RANGE_WIDTHS.length];
  private final Component[] ionospheres = new Component[IONOSPHERE_WIDTHS.length];
  private final Component[] noises = new Component[NOISE_WIDTHS.length];
  private final Component[] clockJumps = new Component[CLOCK_JUMP_VARIANCES.length];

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
      double determinantFactor = 1;
      for (int s = 0; s < step.count; s++) {
        determinantFactor *= NOISE_WIDTHS[n];
      }
      noises[n] = new Component(determinantFactor, 1 / NOISE_WIDTHS[n]);
    }
  }

  private static Component ofVariance(double variance) {
    return new Component(variance, 1 / variance);
  }

  /**
   * The likelihood of a slip vector, up to a factor that is the same for all vectors of one step.
   */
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
    for (Component jump : clockJumps) {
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
  private double normal(Component range, Component ionosphere, Component noise) {
    adjustment.solve(noise.weight, range.weight, ionosphere.weight);
    if (!(adjustment.chiSquare < NEGLIGIBLE_CHI_SQUARE)) {
      return 0;
    }
    double determinantFactor =
        range.determinantFactor
            * ionosphere.determinantFactor
            * adjustment.determinant
            * noise.determinantFactor;
    return Math.exp(-0.5 * adjustment.chiSquare) / Math.sqrt(determinantFactor);
  }

  /** The code's likelihood. It is a separate factor, since the phases alone determine g and I. */
  private double ofCode() {
    adjustment.solve(1, 0, ionospheres[1].weight);
    double base = 1 + adjustment.codeChiSquare(step) / CODE_DEGREES_OF_FREEDOM;
    return 1 / (base * base * base) + CODE_BLUNDER;
  }
}
