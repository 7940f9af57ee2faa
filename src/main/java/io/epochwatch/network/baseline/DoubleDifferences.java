package io.epochwatch.network.baseline;

import static io.epochwatch.qc.measure.movement.NormalEquations.dot;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Median;
import io.epochwatch.qc.measure.movement.NormalEquations;
import java.util.Arrays;
import java.util.List;

/**
 * The measurement update of a baseline's Kalman filter with the carrier phases of one epoch. It
 * removes the receivers' clocks as double differences do, and rejects outliers.
 *
 * <p>It starts from single differences with the weight matrix {@code W = (H P Hᵀ + R)⁻¹}. An
 * unknown that affects them by the pattern u is eliminated by
 *
 * <pre>
 * W −= W u uᵀ W / (uᵀ W u)
 * </pre>
 *
 * For the receivers' clocks, u is 1 for the satellites of one system and 0 for the others. The
 * result equals that of double differences within each system, with their correlations, and no
 * reference satellite has to be chosen. For an outlier, u is 1 for that satellite alone. Outliers
 * are found one at a time by Baarda's test on the innovations v, {@code w = (W v)ᵢ / √Wᵢᵢ}.
 */
final class DoubleDifferences {
  /** Under the model, one observation in 2,000 is beyond it. */
  private static final double OUTLIER_SIGMAS = 3.5;

  /**
   * What an outlier adds to the chi-square, so that many outliers raise the variance but one cycle
   * slip does not.
   */
  private static final double OUTLIER_CHI_SQUARE = 8;

  /**
   * An observation whose weight has fallen below this share has been used up by the eliminations.
   */
  private static final double SPENT_SHARE = 1e-6;

  private final KalmanState state;
  private final List<SingleDifference> differences;
  private final double[][] g;
  private final double[][] weights;
  private final double[] innovations;
  private final double[] firstWeights;
  private final boolean[] outliers;
  private int redundancy;
  private double chiSquare;

  /**
   * @param ambiguities the index of each difference's ambiguity in the state
   * @param varianceFactor scales the differences' variances
   */
  DoubleDifferences(
      KalmanState state,
      List<SingleDifference> differences,
      int[] ambiguities,
      double varianceFactor) {
    this.state = state;
    this.differences = differences;
    int count = differences.size();
    g = new double[count][];
    weights = new double[count][count];
    innovations = new double[count];
    firstWeights = new double[count];
    outliers = new boolean[count];
    for (int i = 0; i < count; i++) {
      SingleDifference difference = differences.get(i);
      double[] h = Arrays.copyOf(difference.partials(), ambiguities[i] + 1);
      h[ambiguities[i]] = 1;
      g[i] = state.covarianceWith(h);
      innovations[i] = difference.meters() - state.project(h);
      for (int j = 0; j <= i; j++) {
        weights[i][j] = dot(difference.partials(), g[j]) + g[j][ambiguities[i]];
        weights[j][i] = weights[i][j];
      }
      weights[i][i] += varianceFactor * difference.variance();
    }
  }

  /**
   * Updates the state. Returns false, and leaves the state alone, if the equations are singular.
   */
  boolean apply() {
    if (differences.isEmpty()) {
      return true;
    }
    if (!NormalEquations.invert(weights)) {
      return false;
    }
    for (int i = 0; i < weights.length; i++) {
      firstWeights[i] = weights[i][i];
    }
    redundancy = differences.size();
    for (GnssSystem system : GnssSystem.ALL) {
      eliminateClock(system);
    }
    for (int worst = worstOutlier(); worst >= 0; worst = worstOutlier()) {
      double[] pattern = new double[innovations.length];
      pattern[worst] = 1;
      eliminate(pattern);
      outliers[worst] = true;
      innovations[worst] = 0;
      chiSquare += OUTLIER_CHI_SQUARE;
    }
    chiSquare += dot(innovations, Matrices.combine(innovations, weights));
    state.update(g, weights, innovations);
    return true;
  }

  boolean isOutlier(int difference) {
    return outliers[difference];
  }

  /** The number of double differences. */
  int redundancy() {
    return redundancy;
  }

  /** vᵀ W v, in which each outlier counts with a fixed amount. */
  double chiSquare() {
    return chiSquare;
  }

  private void eliminateClock(GnssSystem system) {
    double[] pattern = new double[innovations.length];
    double[] own = new double[innovations.length];
    int count = 0;
    for (int i = 0; i < pattern.length; i++) {
      if (differences.get(i).satellite().system() == system) {
        pattern[i] = 1;
        own[count++] = innovations[i];
      }
    }
    if (count > 0) {
      // The clocks may differ by 300 km, which would magnify the rounding errors in W.
      Matrices.addTo(innovations, pattern, -Median.upper(own, count));
      eliminate(pattern);
      redundancy--;
    }
  }

  private void eliminate(double[] pattern) {
    double[] weighted = Matrices.combine(pattern, weights);
    double norm = dot(pattern, weighted);
    for (int i = 0; i < weights.length; i++) {
      Matrices.addTo(weights[i], weighted, -weighted[i] / norm);
    }
  }

  /** The observation with the largest w, if that is beyond the limit; else -1. */
  private int worstOutlier() {
    int worst = -1;
    double largest = OUTLIER_SIGMAS;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i][i] > SPENT_SHARE * firstWeights[i]) {
        double w = Math.abs(dot(weights[i], innovations)) / Math.sqrt(weights[i][i]);
        if (w > largest) {
          largest = w;
          worst = i;
        }
      }
    }
    return worst;
  }
}
