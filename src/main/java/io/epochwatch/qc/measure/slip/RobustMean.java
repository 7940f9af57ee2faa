package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.Median;
import java.util.Arrays;

/** Each satellite's own estimate of a length that all should share, and robust means of them. */
final class RobustMean {
  /** A vote of this squared misfit or more, in sigmas, is an outlier. */
  static final double OUTLIER = 12;

  private static final double RIVAL_MISFIT = 4 * OUTLIER; // Two clusters then share no vote.
  private static final double GOOD_COST_PER_VOTE = 1.5; // Noise alone costs 1.
  private static final double SIGMAS_PER_MEDIAN = 3; // Twice that of a normal distribution.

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

  /** The sum of the squared residuals in sigmas, none counting for more than an outlier. */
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

  /** The center of least cost. Unlike a median it survives a majority of scattered outliers. */
  double mode() {
    return modeAwayFrom(Double.NaN);
  }

  /** The best center among the votes that disagree with another; NaN if none does. */
  double modeAwayFrom(double other) {
    double best = Double.NaN;
    double bestCost = Double.POSITIVE_INFINITY;
    for (int v = 0; v < count; v++) {
      double cost = chiSquare(v, other) < RIVAL_MISFIT ? bestCost : cost(meters[v]);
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

  /** A cautious variance of a center that the votes do not agree on. */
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
