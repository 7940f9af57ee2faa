package io.epochwatch.network.baseline;

/**
 * Vector and matrix arithmetic on plain arrays, for the baselines' Kalman filter and the network
 * adjustment. Inversion and the dot product are in {@code NormalEquations}.
 */
final class Matrices {
  private Matrices() {}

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
