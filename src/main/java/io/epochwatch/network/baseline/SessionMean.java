package io.epochwatch.network.baseline;

import static io.epochwatch.qc.measure.movement.NormalEquations.dot;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.movement.NormalEquations;
import io.epochwatch.qc.phase.PhaseSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The final estimate of the vector between two stations: the weighted mean {@code (Σ Qᵢ⁻¹)⁻¹ Σ Qᵢ⁻¹
 * xᵢ} of its sessions of up to six hours, with their vectors xᵢ and covariances Qᵢ. Its standard
 * deviation on each axis is the larger of the one that the sessions' covariances give and the
 * standard error from their scatter. A floor that no averaging removes is added in quadrature.
 *
 * @param vector between the antenna reference points, in ECEF metres
 * @param sigma east, north and up, in metres
 * @param hours how much data went into it
 * @param lastWindow the end of its newest session
 */
record SessionMean(Vector3 vector, Enu sigma, double hours, long lastWindow) {

  /** What remains after any time, from the antennas' surroundings and their calibration. */
  private static final Enu FLOOR_METERS = new Enu(0.002, 0.002, 0.005);

  private static final List<Enu> AXES =
      List.of(new Enu(1, 0, 0), new Enu(0, 1, 0), new Enu(0, 0, 1));

  /** Null without a session. */
  static @Nullable SessionMean of(List<Session> sessions, LocalFrame frame) {
    double[][] covariance = new double[3][3];
    double[] right = new double[3];
    List<Session> used = new ArrayList<>();
    int windows = 0;
    for (Session session : sessions) {
      double[][] weight = new double[3][];
      Arrays.setAll(weight, row -> session.covariance()[row].clone());
      if (NormalEquations.invert(weight)) {
        Vector3 offset = session.vector().minus(sessions.get(0).vector());
        for (int row = 0; row < 3; row++) {
          Matrices.addTo(covariance[row], weight[row], 1);
          right[row] += dot(weight[row], new double[] {offset.x(), offset.y(), offset.z()});
        }
        used.add(session);
        windows += session.windows();
      }
    }
    if (used.isEmpty() || !NormalEquations.invert(covariance)) {
      return null;
    }
    double[] offset = Matrices.combine(right, covariance);
    Vector3 mean = sessions.get(0).vector().plus(new Vector3(offset[0], offset[1], offset[2]));
    double[] sigmas = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      Vector3 direction = frame.toEcef(AXES.get(axis));
      double factor = Math.max(1, birgeRatio(used, mean, direction));
      double floor = FLOOR_METERS.asVector().dot(AXES.get(axis).asVector());
      sigmas[axis] =
          Math.sqrt(factor * factor * Session.varianceAlong(direction, covariance) + floor * floor);
    }
    return new SessionMean(
        mean,
        new Enu(sigmas[0], sigmas[1], sigmas[2]),
        (double) windows / PhaseSnapshot.WINDOWS_PER_HOUR,
        used.get(used.size() - 1).lastWindow());
  }

  /** The sessions' scatter along a direction, over the scatter that their covariances predict. */
  private static double birgeRatio(List<Session> sessions, Vector3 mean, Vector3 direction) {
    double chiSquare = 0;
    for (Session session : sessions) {
      double deviation = session.vector().minus(mean).dot(direction);
      chiSquare += deviation * deviation / Session.varianceAlong(direction, session.covariance());
    }
    return Math.sqrt(chiSquare / Math.max(1, sessions.size() - 1));
  }

  /** How far two means are apart, in standard deviations of their difference, on the worst axis. */
  double sigmasFrom(SessionMean other, LocalFrame frame) {
    Enu apart = frame.toEnu(vector.minus(other.vector));
    return Math.max(
        Math.abs(apart.up()) / Math.hypot(sigma.up(), other.sigma.up()),
        Math.max(
            Math.abs(apart.east()) / Math.hypot(sigma.east(), other.sigma.east()),
            Math.abs(apart.north()) / Math.hypot(sigma.north(), other.sigma.north())));
  }
}
