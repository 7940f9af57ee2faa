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
  static final double FRACTION_SIGMA_CYCLES = 0.12;

  // Factors on the variance, and their probabilities.
  private static final double[] RANGE_WIDTHS = {1, Tune.of("rw1", 2.5), Tune.of("rw2", 12)};
  private static final double[] RANGE_SHARES = {0.95, Tune.of("r1", 0.03), Tune.of("r2", 0.0001)};
  private static final double[] IONOSPHERE_WIDTHS = {1, Tune.of("iw1", 4), Tune.of("iw2", 16), 500};
  private static final double[] IONOSPHERE_SHARES = {
    0.9, 0.1, Tune.of("i2", 0.002), Tune.of("i3", 0.00002)
  };
  private static final double[] NOISE_WIDTHS = {1, Tune.of("nw1", 4), Tune.of("nw2", 30)};
  private static final double[] NOISE_SHARES = {0.95, 0.05, Tune.of("n2", 0.0005)};

  /** Jumps of the satellite's clock, which move all codes and phases alike; in m². */
  private static final double[] CLOCK_JUMP_VARIANCES = {1, 1e4, 1e11};

  private static final double CLOCK_JUMP_SHARE = Tune.of("cj", 2e-7);
  private static final double CODE_FREEDOM = 5;

  /** A code may be wrong by any amount, so it never counts for more than this factor. */
  private static final double CODE_BLUNDER = 1e-9;

  private static final double NEGLIGIBLE_MISFIT = 300;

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
      density += RANGE_SHARES[r] * given(step, RANGE_WIDTHS[r] * step.rangeVariance, true);
    }
    for (double jumpVariance : CLOCK_JUMP_VARIANCES) {
      density += CLOCK_JUMP_SHARE * given(step, step.rangeVariance + jumpVariance, false);
    }
    return density * Math.sqrt(weights) * ofCode(step);
  }

  /** A phase's variance, if it jumped by so many cycles. */
  static double variance(Step step, int s, double cycles) {
    double sigma =
        cycles == Math.rint(cycles) ? 0 : FRACTION_SIGMA_CYCLES * step.wavelengthMeters[s];
    return step.phaseVariance[s] + sigma * sigma;
  }

  /** Sums over the widths of ionosphere and noise; the widest only if asked. */
  private double given(Step step, double rangeVariance, boolean widest) {
    double density = 0;
    int fewer = widest ? 0 : 1;
    for (int n = 0; n < NOISE_WIDTHS.length - fewer; n++) {
      double noiseVolume = 1;
      for (int s = 0; s < step.count; s++) {
        noiseVolume *= NOISE_WIDTHS[n];
      }
      for (int i = 0; i < IONOSPHERE_WIDTHS.length - fewer; i++) {
        double ionosphereVariance = IONOSPHERE_WIDTHS[i] * step.ionosphereVariance;
        adjustment.solve(1 / NOISE_WIDTHS[n], 1 / rangeVariance, 1 / ionosphereVariance);
        if (adjustment.misfit < NEGLIGIBLE_MISFIT) {
          double volume = noiseVolume * rangeVariance * ionosphereVariance * adjustment.determinant;
          density +=
              NOISE_SHARES[n]
                  * IONOSPHERE_SHARES[i]
                  * StrictMath.exp(-0.5 * adjustment.misfit)
                  / Math.sqrt(volume);
        }
      }
    }
    return density;
  }

  /** The phases fix g and I far better than a code can, so its density is a factor of its own. */
  private double ofCode(Step step) {
    adjustment.solve(1, 0, 1 / (IONOSPHERE_WIDTHS[1] * step.ionosphereVariance));
    double base = 1 + adjustment.codeMisfit(step) / CODE_FREEDOM;
    return 1 / (base * base * base) + CODE_BLUNDER;
  }
}
