package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.Median;
import java.util.Arrays;

/**
 * Combines the satellites' individual estimates (votes) of one quantity, such as the receiver's
 * clock change, into a value that outliers do not affect. {@link CommonModeEstimator} fills it at
 * each epoch. The result minimises a truncated least-squares cost:
 *
 * <pre>cost(center) = Σ min((vote − center)² / variance, 12)</pre>
 */
final class RobustMean {

  /** A vote is an outlier from this χ² on, which is about 3.5σ. */
  static final double OUTLIER = 12;

  private static final double RIVAL_CHI_SQUARE =
      4 * OUTLIER; // Clusters this far apart share no vote.
  private static final double GOOD_COST_PER_VOTE = 1.5; // Noise alone costs 1.
  private static final double SIGMAS_PER_MEDIAN = 3; // Twice the usual factor of 1.48.

  int count;
  double[] meters = new double[16];
  double[] weights = new double[16];
  int[] slots = new int[16];

  void add(int slot, double value, double variance) {
    if (count == meters.length) {
      meters = Arrays.copyOf(meters, 2 * count);
      weights = Arrays.copyOf(weights, 2 * count);
      slots = Arrays.copyOf(slots, 2 * count);
    }
    slots[count] = slot;
    meters[count] = value;
    weights[count++] = 1 / variance;
  }

  double chiSquare(int vote, double center) {
    double residual = meters[vote] - center;
    return residual * residual * weights[vote];
  }

  /** The truncated χ² of all votes about a center. */
  double cost(double center) {
    double cost = 0;
    for (int v = 0; v < count; v++) {
      double chiSquare = chiSquare(v, center);
      cost += chiSquare < OUTLIER ? chiSquare : OUTLIER;
    }
    return cost;
  }

  /** The weighted mean of the votes that agree with a start value. */
  private double meanNear(double center) {
    double sum = 0;
    double weight = 0;
    for (int v = 0; v < count; v++) {
      if (chiSquare(v, center) < OUTLIER) {
        sum += weights[v] * (meters[v] - center);
        weight += weights[v];
      }
    }
    return weight == 0 ? center : center + sum / weight;
  }

  double varianceNear(double center) {
    double weight = 0;
    for (int v = 0; v < count; v++) {
      weight += chiSquare(v, center) < OUTLIER ? weights[v] : 0;
    }
    return 1 / weight;
  }

  /**
   * The center with the lowest cost. Unlike a median, it tolerates a majority of scattered
   * outliers.
   */
  double mode() {
    return modeAwayFrom(Double.NaN);
  }

  /** The best center among the votes that lie far from {@code other}; NaN if there are none. */
  double modeAwayFrom(double other) {
    double best = Double.NaN;
    double bestCost = Double.POSITIVE_INFINITY;
    for (int v = 0; v < count; v++) {
      double cost = chiSquare(v, other) < RIVAL_CHI_SQUARE ? bestCost : cost(meters[v]);
      if (cost < bestCost) {
        best = meters[v];
        bestCost = cost;
        if (cost < GOOD_COST_PER_VOTE * count) {
          break;
        }
      }
    }
    return meanNear(meanNear(best));
  }

  double median() {
    return Median.upper(Arrays.copyOf(meters, count));
  }

  /**
   * A pessimistic variance for a center that the votes disagree on, from their median deviation.
   */
  double scatterVariance(double center) {
    double[] distances = new double[count];
    Arrays.setAll(distances, v -> Math.abs(meters[v] - center));
    double sigma = SIGMAS_PER_MEDIAN * Median.upper(distances);
    return sigma * sigma;
  }

  /** How many votes lie within so many sigmas of a center. */
  int within(double sigmas, double center) {
    int near = 0;
    for (int v = 0; v < count; v++) {
      near += chiSquare(v, center) < sigmas * sigmas ? 1 : 0;
    }
    return near;
  }
}
