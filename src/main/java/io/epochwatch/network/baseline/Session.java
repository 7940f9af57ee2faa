package io.epochwatch.network.baseline;

import static io.epochwatch.qc.measure.movement.NormalEquations.dot;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;

/**
 * The vector between two stations, with its covariance, from one run of the baseline's Kalman
 * filter over up to six hours of data. {@link SessionMean} averages a day's sessions.
 *
 * @param windows how many windows gave observations
 * @param vector between the antenna reference points, in ECEF metres
 * @param covariance 3 × 3 in m²
 */
@SuppressWarnings("ArrayRecordComponent")
record Session(long lastWindow, int windows, Vector3 vector, double[][] covariance) {
  static final Session BLANK = new Session(0, 0, Vector3.ZERO, new double[3][3]);

  /** The variance along a unit vector. */
  static double varianceAlong(Vector3 direction, double[][] covariance) {
    double[] unit = {direction.x(), direction.y(), direction.z()};
    return dot(unit, Matrices.combine(unit, covariance));
  }

  static Session transfer(State state, Session value) {
    double[][] covariance = new double[3][];
    for (int row = 0; row < 3; row++) {
      covariance[row] = value.covariance[row].clone();
      state.fill(covariance[row]);
    }
    return new Session(
        state.of(value.lastWindow), state.of(value.windows), state.of(value.vector), covariance);
  }
}
