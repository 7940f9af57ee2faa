package io.epochwatch.qc.measure.slip;

/**
 * Estimates a satellite's range error g and ionospheric change I from the phases y of its {@link
 * StepEquations}, by weighted least squares. The resulting χ² is the statistic of the slip test.
 *
 * <p>The phases have the weights w. The predictions enter as the constraints g = 0 and I = 0, with
 * the weights wg and wi. The normal equations are:
 *
 * <pre>
 * | Σw + wg    −Σwμ      | | g |   |  Σwy  |
 * | −Σwμ       Σwμ² + wi | | I | = | −Σwμy |
 * </pre>
 *
 * An instance is reused, and can solve one set of observations under several sets of weights.
 */
final class StepAdjustment {
  private static final double DEGREES_OF_FREEDOM =
      3; // The fewest for which Student's t has a variance.
  private static final int MOST_REWEIGHTINGS = 3;

  // Limits for rangeUnconstrainedScale, which grows without bound if the phases add no information.
  private static final double LARGEST_SHARE_OF_CONSTRAINT = 0.9999;
  private static final double LARGEST_UNCONSTRAINED_SCALE = 1e4;

  /** The first observation. It is subtracted from all, so that the sums keep their precision. */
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
  double chiSquare;

  /** The determinant of the normal matrix. */
  double determinant;

  double rangeVariance;
  double ionosphereVariance;
  private double covariance;
  private double rangePrior;
  private double ionospherePrior;

  /** Solves the step under the hypothesis that no signal slipped. */
  void fit(StepEquations step) {
    observe(step);
    solve(1, 1 / step.rangeVariance, 1 / step.ionosphereVariance);
  }

  /**
   * Refines a {@link #fit} by iteratively reweighting the two constraints for Student's t. An
   * unusually large g or I is then estimated as such, and does not end up in the phase residuals.
   */
  void reweight(StepEquations step) {
    for (int pass = 0;
        pass < MOST_REWEIGHTINGS && chiSquare > DEGREES_OF_FREEDOM + step.count;
        pass++) {
      double rangeSquare = rangeMeters * rangeMeters + rangeVariance;
      double ionosphereSquare = ionosphereMeters * ionosphereMeters + ionosphereVariance;
      solve(
          1,
          (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM * step.rangeVariance + rangeSquare),
          (DEGREES_OF_FREEDOM + 1)
              / (DEGREES_OF_FREEDOM * step.ionosphereVariance + ionosphereSquare));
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
    chiSquare =
        phaseFactor * wyy
            + rangeWeight * originMeters * originMeters
            - g * bg
            - ionosphereMeters * bi;
  }

  /**
   * The factor that converts g and its variance to the values that they would have without the
   * constraint g = 0. The Kalman filter needs those, since its prediction is that constraint.
   */
  double rangeUnconstrainedScale() {
    return unconstrainedScale(rangeVariance * rangePrior);
  }

  double ionosphereUnconstrainedScale() {
    return unconstrainedScale(ionosphereVariance * ionospherePrior);
  }

  private static double unconstrainedScale(double share) {
    return share < LARGEST_SHARE_OF_CONSTRAINT ? 1 / (1 - share) : LARGEST_UNCONSTRAINED_SCALE;
  }

  /** The fitted change g + μ I of a code. Pass −μ for a phase. */
  double changeMeters(double mu) {
    return rangeMeters + mu * ionosphereMeters;
  }

  double changeVariance(double mu) {
    return rangeVariance + mu * (2 * covariance + mu * ionosphereVariance);
  }

  /** The observed code change minus the one that the phases imply; NaN without a code. */
  double codeResidualMeters(StepEquations step) {
    return step.codeMeters - changeMeters(step.codeMu);
  }

  /** The squared code residual divided by its variance; zero without a code. */
  double codeChiSquare(StepEquations step) {
    double residual = codeResidualMeters(step);
    return Double.isNaN(residual)
        ? 0
        : residual * residual / (step.codeVariance + changeVariance(step.codeMu));
  }
}
