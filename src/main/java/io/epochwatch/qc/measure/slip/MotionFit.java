package io.epochwatch.qc.measure.slip;

import static io.epochwatch.qc.measure.movement.NormalEquations.dot;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.movement.NormalEquations;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the receiver's clock change and the antenna's displacement between two epochs by
 * weighted least squares (TDCP positioning). Each satellite contributes its residual range change,
 * called its vote in {@link CommonModeEstimator}:
 *
 * <pre>vote = clock − lineOfSight · movement</pre>
 *
 * Outliers are removed one at a time by their standardised residuals (data snooping).
 */
final class MotionFit {
  private static final int UNKNOWNS = 4;
  private static final int FEWEST_VOTES = UNKNOWNS + 2; // To detect and identify an outlier.
  private static final double LEAST_REDUNDANCY = 0.01; // Avoids a division by zero.

  private final RobustMean votes;
  private final double[][] design;
  private final boolean[] used;
  private final double[][] covariance = new double[UNKNOWNS][];
  private final double[] solution = new double[UNKNOWNS];
  private int usedCount;

  private MotionFit(RobustMean votes, Sky sky) {
    this.votes = votes;
    design = new double[votes.count][];
    used = new boolean[votes.count];
    for (int v = 0; v < votes.count; v++) {
      used[v] = sky.hasOrbit(votes.slots[v]);
      design[v] = used[v] ? row(sky.lineOfSight(votes.slots[v])) : new double[0];
      usedCount += used[v] ? 1 : 0;
    }
  }

  /** Returns the fit, or null if fewer than six satellites, or fewer than half, agree on one. */
  static @Nullable MotionFit of(RobustMean votes, Sky sky) {
    MotionFit fit = new MotionFit(votes, sky);
    int fewest = Math.max(FEWEST_VOTES, (fit.usedCount + 1) / 2);
    while (fit.usedCount >= fewest && fit.solve()) {
      int worst = fit.worstOutlier();
      if (worst < 0) {
        return fit;
      }
      fit.used[worst] = false;
      fit.usedCount--;
    }
    return null;
  }

  double clockMeters() {
    return solution[0];
  }

  Vector3 movement() {
    return new Vector3(solution[1], solution[2], solution[3]);
  }

  /** What clock and movement add to the range in a direction. */
  double changeMeters(Vector3 lineOfSight) {
    return dot(row(lineOfSight), solution);
  }

  double changeVariance(Vector3 lineOfSight) {
    return variance(row(lineOfSight));
  }

  /** The truncated χ² of the votes under this fit, comparable with {@link RobustMean#cost}. */
  double cost() {
    double cost = 0;
    for (int v = 0; v < votes.count; v++) {
      double fitted = design[v].length > 0 ? dot(design[v], solution) : clockMeters();
      cost += Math.min(votes.chiSquare(v, fitted), RobustMean.OUTLIER);
    }
    return cost;
  }

  private static double[] row(Vector3 lineOfSight) {
    return new double[] {1, -lineOfSight.x(), -lineOfSight.y(), -lineOfSight.z()};
  }

  /** Weighted least squares: covariance = (Aᵀ W A)⁻¹, and solution = covariance Aᵀ W votes. */
  private boolean solve() {
    double[] right = new double[UNKNOWNS];
    Arrays.setAll(covariance, i -> new double[UNKNOWNS]);
    for (int v = 0; v < votes.count; v++) {
      if (used[v]) {
        NormalEquations.addEquation(
            covariance, right, design[v], votes.meters[v], votes.weights[v]);
      }
    }
    if (!NormalEquations.invert(covariance)) {
      return false;
    }
    Arrays.setAll(solution, i -> dot(covariance[i], right));
    return true;
  }

  private int worstOutlier() {
    int worst = -1;
    double worstChiSquare = RobustMean.OUTLIER;
    for (int v = 0; v < votes.count; v++) {
      if (used[v]) {
        double redundancy = Math.max(LEAST_REDUNDANCY, 1 - votes.weights[v] * variance(design[v]));
        double chiSquare = votes.chiSquare(v, dot(design[v], solution)) / redundancy;
        if (chiSquare > worstChiSquare) {
          worst = v;
          worstChiSquare = chiSquare;
        }
      }
    }
    return worst;
  }

  private double variance(double[] row) {
    double variance = 0;
    for (int i = 0; i < UNKNOWNS; i++) {
      variance += row[i] * dot(covariance[i], row);
    }
    return variance;
  }
}
