package io.epochwatch.network.baseline;

import io.epochwatch.qc.measure.movement.NormalEquations;

/**
 * Vector and matrix arithmetic on plain arrays, for the baselines' Kalman filter and the network
 * adjustment. Inversion is in {@link NormalEquations}.
 */
final class Matrices {
  private Matrices() {}

  /** a·b over the length of a. */
  static double dot(double[] a, double[] b) {
    return NormalEquations.dot(a, b);
  }

  /** sum += factor × row */
  static void addTo(double[] sum, double[] row, double factor) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  /**
   * The sum of the rows, each times its factor. For a symmetric matrix that is matrix × factors.
   */
  static double[] combine(double[] factors, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      addTo(sum, rows[i], factors[i]);
    }
    return sum;
  }
}
