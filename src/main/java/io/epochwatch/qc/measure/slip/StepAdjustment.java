package io.epochwatch.qc.measure.slip;

/**
 * The least-squares estimate of g and I from the phases y of a {@link StepEquations}. The phases
 * have the weights w, and the constraints g = 0 and I = 0 have the weights wg and wi:
 *
 * <pre>
 * | Σw + wg    −Σwμ      | | g |   |  Σwy  |
 * | −Σwμ       Σwμ² + wi | | I | = | −Σwμy |
 * </pre>
 *
 * It is reusable, and one set of observations may be solved under many constraints.
 */
final class StepAdjustment {
  private static final double FREEDOM = 3; // The heaviest tails of Student's t with a variance.
  private static final int MOST_REWEIGHTINGS = 3;

  // Where the constraint is nearly all that is known, the release would grow without bound.
  private static final double LARGEST_SHARE_OF_CONSTRAINT = 0.9999;
  private static final double LARGEST_RELEASE = 1e4;

  /** The first observation. Sums of the differences from it keep their precision. */
  private double originMeters;

  // The sums of the normal equations, with m for μ.
  private double w;
  private double wm;
  private double wmm;
  private double wy;
  private double wmy;
  private double wyy;

  double rangeMeters;
  double ionosphereMeters;

  /** The weighted sum of the squared residuals, with those of the two constraints. */
  double misfit;

  /** Of the normal matrix. */
  double determinant;

  double rangeVariance;
  double ionosphereVariance;
  private double covariance;
  private double rangePrior;
  private double ionospherePrior;

  /** Solves for N = 0. */
  void fit(StepEquations step) {
    observe(step);
    solve(1, 1 / step.rangeVariance, 1 / step.ionosphereVariance);
  }

  /** Reweights a {@link #fit} for Student's t, so that an unusual g or I is not taken for noise. */
  void loosen(StepEquations step) {
    for (int pass = 0; pass < MOST_REWEIGHTINGS && misfit > FREEDOM + step.count; pass++) {
      double rangeSquare = rangeMeters * rangeMeters + rangeVariance;
      double ionosphereSquare = ionosphereMeters * ionosphereMeters + ionosphereVariance;
      solve(
          1,
          (FREEDOM + 1) / (FREEDOM * step.rangeVariance + rangeSquare),
          (FREEDOM + 1) / (FREEDOM * step.ionosphereVariance + ionosphereSquare));
    }
  }

  void observe(StepEquations step) {
    clear(step.phaseMeters[0]);
    for (int s = 0; s < step.count; s++) {
      add(step.phaseMeters[s], step.mu[s], 1 / step.phaseVariance[s]);
    }
  }

  void clear(double firstMeters) {
    originMeters = firstMeters;
    w = wm = wmm = wy = wmy = wyy = 0;
  }

  void add(double meters, double mu, double weight) {
    double y = meters - originMeters;
    double weightMu = weight * mu;
    w += weight;
    wm += weightMu;
    wmm += weightMu * mu;
    wy += weight * y;
    wmy += weightMu * y;
    wyy += weight * y * y;
  }

  /** Solves with a factor on the phases' weights, and the weights of the two constraints. */
  void solve(double phaseFactor, double rangeWeight, double ionosphereWeight) {
    rangePrior = rangeWeight;
    ionospherePrior = ionosphereWeight;
    double gg = phaseFactor * w + rangeWeight;
    double gi = -phaseFactor * wm;
    double ii = phaseFactor * wmm + ionosphereWeight;
    double bg = phaseFactor * wy - rangeWeight * originMeters;
    double bi = -phaseFactor * wmy;
    determinant = gg * ii - gi * gi;
    double inverse = 1 / determinant;
    rangeVariance = ii * inverse;
    ionosphereVariance = gg * inverse;
    covariance = -gi * inverse;
    double g = rangeVariance * bg + covariance * bi;
    ionosphereMeters = covariance * bg + ionosphereVariance * bi;
    rangeMeters = originMeters + g;
    misfit =
        phaseFactor * wyy
            + rangeWeight * originMeters * originMeters
            - g * bg
            - ionosphereMeters * bi;
  }

  /** The factor that turns g and its variance into what they are without g's own constraint. */
  double rangeRelease() {
    return release(rangeVariance * rangePrior);
  }

  double ionosphereRelease() {
    return release(ionosphereVariance * ionospherePrior);
  }

  private static double release(double share) {
    return share < LARGEST_SHARE_OF_CONSTRAINT ? 1 / (1 - share) : LARGEST_RELEASE;
  }

  /** g + μ I: a code's change, or with −μ a phase's. */
  double changeMeters(double mu) {
    return rangeMeters + mu * ionosphereMeters;
  }

  double changeVariance(double mu) {
    return rangeVariance + mu * (2 * covariance + mu * ionosphereVariance);
  }

  /** The code less what the phases say that it should be; NaN without a code. */
  double codeResidualMeters(StepEquations step) {
    return step.codeMeters - changeMeters(step.codeMu);
  }

  /** The square of that residual in sigmas; zero without a code. */
  double codeMisfit(StepEquations step) {
    double residual = codeResidualMeters(step);
    return Double.isNaN(residual)
        ? 0
        : residual * residual / (step.codeVariance + changeVariance(step.codeMu));
  }
}
