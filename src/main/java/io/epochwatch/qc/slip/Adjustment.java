package io.epochwatch.qc.slip;

/**
 * The least-squares estimate of g and I from the phases of a {@link Step}, with their prior
 * variances as constraints. Reusable, and one set of observations may be solved under many priors.
 */
final class Adjustment {
  private static final double FREEDOM = 3;

  /** The first observation. Sums of the differences from it keep their precision. */
  private double originMeters;

  // The normal equations: sums of the weight w times μ and the observation y.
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
  void fit(Step step) {
    observe(step);
    solve(1, 1 / step.rangeVariance, 1 / step.ionosphereVariance);
  }

  /**
   * As {@link #fit}, but an unusual g or I is let go, so that it does not pass for phase noise.
   * This is the reweighting for Student's t.
   */
  void fitRobustly(Step step) {
    fit(step);
    loosen(step);
  }

  /** Turns the step's {@link #fit} into the robust one. */
  void loosen(Step step) {
    for (int pass = 0; pass < 3 && misfit > FREEDOM + step.count; pass++) {
      double rangeSquare = rangeMeters * rangeMeters + rangeVariance;
      double ionosphereSquare = ionosphereMeters * ionosphereMeters + ionosphereVariance;
      solve(
          1,
          (FREEDOM + 1) / (FREEDOM * step.rangeVariance + rangeSquare),
          (FREEDOM + 1) / (FREEDOM * step.ionosphereVariance + ionosphereSquare));
    }
  }

  void observe(Step step) {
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

  private static double release(double shareOfConstraint) {
    return shareOfConstraint < 0.9999 ? 1 / (1 - shareOfConstraint) : 1e4;
  }

  /** g + μ I: a code's change, or with −μ a phase's. */
  double changeMeters(double mu) {
    return rangeMeters + mu * ionosphereMeters;
  }

  double changeVariance(double mu) {
    return rangeVariance + mu * (2 * covariance + mu * ionosphereVariance);
  }

  /** The code less what the phases say that it should be; NaN without a code. */
  double codeResidualMeters(Step step) {
    return step.codeMeters - changeMeters(step.codeMu);
  }

  /** The square of that residual in sigmas; zero without a code. */
  double codeMisfit(Step step) {
    double residual = codeResidualMeters(step);
    return Double.isNaN(residual)
        ? 0
        : residual * residual / (step.codeVariance + changeVariance(step.codeMu));
  }
}
