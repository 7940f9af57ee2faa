package io.epochwatch.network.baseline;

import static io.epochwatch.qc.measure.movement.NormalEquations.dot;

import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * The state vector x of a Kalman filter and its covariance P. States can be added and removed, as
 * ambiguities come and go. Only the lower triangle of P is kept. That halves the memory, and P
 * cannot lose its symmetry through rounding, which is what makes the textbook update diverge.
 */
final class KalmanState implements State.Part {
  /** Room is made for this many states at once. */
  private static final int GROWTH = 4;

  private double[] values;

  /** It may be longer than the states need, so that they can come and go without a new array. */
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

  /** Returns a copy of the first states. */
  KalmanState first(int count) {
    KalmanState part = new KalmanState();
    part.values = Arrays.copyOf(values, count);
    part.triangle = Arrays.copyOf(triangle, rowStart(count));
    return part;
  }

  /** Removes all states but these, which must be in ascending order. */
  void keep(int[] kept) {
    for (int i = 0, at = 0; i < kept.length; i++) {
      values[i] = values[kept[i]];
      for (int j = 0; j <= i; j++) {
        triangle[at++] = triangle[rowStart(kept[i]) + kept[j]];
      }
    }
    values = Arrays.copyOf(values, kept.length);
  }

  /** h·x */
  double project(double[] h) {
    return dot(h, values);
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
    if (triangle.length < rowStart(last + 1)) {
      triangle = Arrays.copyOf(triangle, rowStart(last + GROWTH));
    }
    System.arraycopy(covariances, 0, triangle, rowStart(last), last);
    triangle[rowStart(last) + last] = dot(h, covariances) + noiseVariance;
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
    int count = state.count(size());
    if (state.count(rowStart(count)) != rowStart(count)) {
      throw new IllegalArgumentException("the covariance has the wrong size");
    }
    if (state.restoring()) {
      values = new double[count];
      triangle = new double[rowStart(count)];
    }
    state.fill(values);
    for (int at = 0; at < rowStart(count); at++) {
      triangle[at] = state.of(triangle[at]);
    }
  }
}
