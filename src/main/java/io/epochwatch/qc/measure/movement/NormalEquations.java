package io.epochwatch.qc.measure.movement;

/**
 * Builds and solves the normal equations of a small weighted least-squares problem, x = (Aᵀ W A)⁻¹
 * Aᵀ W y. The slip and movement detectors use it to estimate a clock and a displacement.
 */
public final class NormalEquations {
  private static final double LEAST_PIVOT_SHARE = 1e-9; // Below it the geometry is singular.

  private NormalEquations() {}

  /**
   * Adds one observation to Aᵀ W A ({@code matrix}) and Aᵀ W y ({@code right}). Elements of the row
   * beyond the number of unknowns are ignored.
   */
  public static void addEquation(
      double[][] matrix, double[] right, double[] row, double value, double weight) {
    for (int i = 0; i < right.length; i++) {
      double weighted = weight * row[i];
      right[i] += weighted * value;
      for (int j = 0; j < right.length; j++) {
        matrix[i][j] += weighted * row[j];
      }
    }
  }

  /**
   * Gauss-Jordan in place, which needs no pivoting on a positive definite matrix. Returns false if
   * it is singular.
   */
  public static boolean invert(double[][] matrix) {
    double least = LEAST_PIVOT_SHARE * matrix[0][0];
    for (int p = 0; p < matrix.length; p++) {
      double pivot = matrix[p][p];
      if (!(pivot > least)) {
        return false;
      }
      matrix[p][p] = 1;
      for (int j = 0; j < matrix.length; j++) {
        matrix[p][j] /= pivot;
      }
      for (int i = 0; i < matrix.length; i++) {
        if (i != p) {
          double factor = matrix[i][p];
          matrix[i][p] = 0;
          for (int j = 0; j < matrix.length; j++) {
            matrix[i][j] -= factor * matrix[p][j];
          }
        }
      }
    }
    return true;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
