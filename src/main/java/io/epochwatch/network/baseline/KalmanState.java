package io.epochwatch.network.baseline;

import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * The state vector x of a Kalman filter and its covariance P. States can be added and removed, as
 * ambiguities come and go. Only the lower triangle of P is kept. That halves the memory, and P
 * cannot lose its symmetry through rounding, which is what makes the textbook update diverge.
 */
final class KalmanState implements State.Part {
  private double[] values;
  private double[] triangle;

  /** Independent states that start at zero, with these standard deviations. */
  KalmanState(double... sigmas) {
    values = new double[sigmas.length];
    triangle = new double[rowStart(sigmas.length)];
    for (int i = 0; i < sigmas.length; i++) {
      addVariance(i, sigmas[i] * sigmas[i]);
    }
  }

  int size() {
    return values.length;
  }

  double value(int i) {
    return values[i];
  }

  double covariance(int i, int j) {
    return triangle[i >= j ? rowStart(i) + j : rowStart(j) + i];
  }

  void addVariance(int i, double variance) {
    triangle[rowStart(i) + i] += variance;
  }

  /** Returns the state with only these elements, in ascending order. */
  KalmanState select(int[] kept) {
    KalmanState part = new KalmanState(new double[kept.length]);
    for (int i = 0, at = 0; i < kept.length; i++) {
      part.values[i] = values[kept[i]];
      for (int j = 0; j <= i; j++) {
        part.triangle[at++] = triangle[rowStart(kept[i]) + kept[j]];
      }
    }
    return part;
  }

  /** h·x */
  double project(double[] h) {
    return Matrices.dot(h, values);
  }

  /** P h. It is fast for a row with few coefficients that are not zero. */
  double[] covarianceWith(double[] h) {
    double[] product = new double[size()];
    for (int j = 0; j < h.length; j++) {
      for (int i = 0; h[j] != 0 && i < product.length; i++) {
        product[i] += covariance(i, j) * h[j];
      }
    }
    return product;
  }

  /** Adds the state {@code h·x + constant + noise}, with its correlations. */
  void append(double[] h, double constant, double noiseVariance) {
    double[] covariances = covarianceWith(h);
    double value = project(h) + constant;
    int last = size();
    values = Arrays.copyOf(values, last + 1);
    values[last] = value;
    triangle = Arrays.copyOf(triangle, rowStart(last + 1));
    System.arraycopy(covariances, 0, triangle, rowStart(last), last);
    addVariance(last, Matrices.dot(h, covariances) + noiseVariance);
  }

  /**
   * The measurement update {@code x += Gᵀ W v}, {@code P −= Gᵀ W G}.
   *
   * @param g G = H P, with one row for each observation
   * @param weights W, the inverse of the innovations' covariance
   * @param innovations v = y − H x
   */
  void update(double[][] g, double[][] weights, double[] innovations) {
    for (int k = 0; k < g.length; k++) {
      double[] gain = Matrices.combine(weights[k], g);
      Matrices.addTo(values, gain, innovations[k]);
      for (int i = 0; i < values.length; i++) {
        double factor = g[k][i];
        for (int j = 0, start = rowStart(i); j <= i; j++) {
          triangle[start + j] -= factor * gain[j];
        }
      }
    }
  }

  /** The update for a direct observation of one state. */
  void observe(int i, double value, double variance) {
    double[] h = new double[size()];
    h[i] = 1;
    update(
        new double[][] {covarianceWith(h)},
        new double[][] {{1 / (covariance(i, i) + variance)}},
        new double[] {value - values[i]});
  }

  private static int rowStart(int row) {
    return row * (row + 1) / 2;
  }

  @Override
  public void transfer(State state) {
    values = Arrays.copyOf(values, state.count(values.length));
    triangle = Arrays.copyOf(triangle, state.count(triangle.length));
    if (triangle.length != rowStart(values.length)) {
      throw new IllegalArgumentException("the covariance has the wrong size");
    }
    state.fill(values);
    state.fill(triangle);
  }
}
