package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.movement.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A robust least-squares adjustment of the baselines among one station and its nearest neighbours.
 * It gives their positions relative to that station, which has the index 0 and is held at its
 * approximate position. No stated position is held fixed or observed in it.
 *
 * <p>East, north and up are adjusted separately. A baseline that does not close its loops, with a
 * residual of r standard deviations (the root sum of squares of the three axes), has all three
 * variances multiplied by {@code 1 + (r / 3)²} (Cauchy weights), and the adjustment is repeated.
 *
 * <p>Baselines that share a station share its errors, so a second path between two stations says
 * little that is new. The variance between two stations is therefore that of the best single path,
 * and not the smaller one of the adjustment.
 */
final class LocalAdjustment {
  /**
   * Enough for a majority when two or three stations are wrong, and few enough to share one
   * reference frame.
   */
  private static final int MOST_STATIONS = 9;

  private static final double CAUCHY_SIGMAS = 3;
  private static final int MOST_ITERATIONS = 8;

  /** The iteration ends when no variance changes by more than this factor. */
  private static final double SETTLED_FACTOR = 1.2;

  private static final int AXES = 3;

  /** A baseline between two members: measured minus approximate vector, by axis. */
  private static final class Observation {
    final int from;
    final int to;
    final double[] meters;
    final double[] sigmas;
    double varianceFactor = 1;

    Observation(int from, int to, Enu meters, Enu sigma) {
      this.from = from;
      this.to = to;
      this.meters = new double[] {meters.east(), meters.north(), meters.up()};
      this.sigmas = new double[] {sigma.east(), sigma.north(), sigma.up()};
    }

    double variance(int axis) {
      return varianceFactor * sigmas[axis] * sigmas[axis];
    }
  }

  private final List<NetworkStation> members = new ArrayList<>();
  private final List<Observation> observations = new ArrayList<>();
  private final LocalFrame frame;

  /** By axis and member: the adjusted minus the approximate position. */
  private final double[][] corrections = new double[AXES][];

  /** By axis and two members. */
  private final double[][][] variances = new double[AXES][][];

  private LocalAdjustment(NetworkStation centre) {
    frame = centre.frame();
    for (NetworkStation next = centre;
        next != null && members.size() < MOST_STATIONS;
        next = nearestOutside()) {
      add(next);
    }
  }

  /** Null if the station has no measured baseline, or the equations are singular. */
  static @Nullable LocalAdjustment around(NetworkStation centre) {
    LocalAdjustment adjustment = new LocalAdjustment(centre);
    return adjustment.members.size() > 1 && adjustment.adjust() ? adjustment : null;
  }

  List<NetworkStation> members() {
    return members;
  }

  /** The adjusted position of a member's antenna reference point. */
  Vector3 position(int member) {
    Enu correction =
        new Enu(corrections[0][member], corrections[1][member], corrections[2][member]);
    return members.get(member).position().plus(frame.toEcef(correction));
  }

  /** The standard deviation of the vector between two members. */
  Enu sigma(int one, int other) {
    return new Enu(
        Math.sqrt(variances[0][one][other]),
        Math.sqrt(variances[1][one][other]),
        Math.sqrt(variances[2][one][other]));
  }

  private void add(NetworkStation station) {
    members.add(station);
    for (Baseline baseline : station.baselines.values()) {
      SessionMean mean = baseline.mean();
      if (mean != null && members.contains(baseline.otherEnd(station))) {
        Vector3 approximate = baseline.to.position().minus(baseline.from.position());
        observations.add(
            new Observation(
                members.indexOf(baseline.from),
                members.indexOf(baseline.to),
                frame.toEnu(mean.vector().minus(approximate)),
                mean.sigma()));
      }
    }
  }

  /**
   * The station nearest to the centre that is no member yet, and has a measured baseline to one.
   */
  private @Nullable NetworkStation nearestOutside() {
    NetworkStation nearest = null;
    double least = Double.POSITIVE_INFINITY;
    for (NetworkStation member : members) {
      for (Baseline baseline : member.baselines.values()) {
        NetworkStation other = baseline.otherEnd(member);
        double meters = other.metersTo(members.get(0));
        if (meters < least && baseline.mean() != null && !members.contains(other)) {
          least = meters;
          nearest = other;
        }
      }
    }
    return nearest;
  }

  private boolean adjust() {
    boolean settled = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !settled; iteration++) {
      for (int axis = 0; axis < AXES; axis++) {
        if (!solve(axis)) {
          return false;
        }
      }
      settled = reweigh();
    }
    Arrays.setAll(variances, this::shortestPaths);
    return true;
  }

  private boolean solve(int axis) {
    int count = members.size();
    double[][] normal = new double[count][count];
    double[] right = new double[count];
    for (Observation observation : observations) {
      double weight = 1 / observation.variance(axis);
      normal[observation.from][observation.from] += weight;
      normal[observation.to][observation.to] += weight;
      normal[observation.from][observation.to] -= weight;
      normal[observation.to][observation.from] -= weight;
      right[observation.from] -= weight * observation.meters[axis];
      right[observation.to] += weight * observation.meters[axis];
    }
    // The datum: the centre's correction is observed as zero. Any weight gives the same solution.
    normal[0][0] *= 2;
    if (!NormalEquations.invert(normal)) {
      return false;
    }
    corrections[axis] = Matrices.combine(right, normal);
    return true;
  }

  /** Sets the Cauchy weights from the residuals, and returns whether they have settled. */
  private boolean reweigh() {
    boolean settled = true;
    for (Observation observation : observations) {
      double factor = 1;
      for (int axis = 0; axis < AXES; axis++) {
        double adjusted = corrections[axis][observation.to] - corrections[axis][observation.from];
        double scaled =
            (observation.meters[axis] - adjusted) / observation.sigmas[axis] / CAUCHY_SIGMAS;
        factor += scaled * scaled;
      }
      double change = factor / observation.varianceFactor;
      settled &= change < SETTLED_FACTOR && change > 1 / SETTLED_FACTOR;
      observation.varianceFactor = factor;
    }
    return settled;
  }

  /** The least sum of variances between each two members, by the Floyd-Warshall algorithm. */
  private double[][] shortestPaths(int axis) {
    int count = members.size();
    double[][] sums = new double[count][count];
    for (int i = 0; i < count; i++) {
      Arrays.fill(sums[i], Double.POSITIVE_INFINITY);
      sums[i][i] = 0;
    }
    for (Observation observation : observations) {
      sums[observation.from][observation.to] = observation.variance(axis);
      sums[observation.to][observation.from] = observation.variance(axis);
    }
    for (int via = 0; via < count; via++) {
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
          sums[i][j] = Math.min(sums[i][j], sums[i][via] + sums[via][j]);
        }
      }
    }
    return sums;
  }
}
