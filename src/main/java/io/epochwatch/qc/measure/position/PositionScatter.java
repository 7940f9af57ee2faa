package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;

/**
 * The mean and the population standard deviations of positions, by Welford's method. All values are
 * NaN while it is empty.
 */
public final class PositionScatter {
  private static final Vector3 UNKNOWN = new Vector3(Double.NaN, Double.NaN, Double.NaN);

  private long count;
  private Vector3 mean = Vector3.ZERO;

  // The rows of the matrix of summed products of deviations.
  private Vector3 withX = Vector3.ZERO;
  private Vector3 withY = Vector3.ZERO;
  private Vector3 withZ = Vector3.ZERO;

  public void add(Vector3 position) {
    count++;
    Vector3 before = position.minus(mean);
    mean = mean.plus(before.times(1.0 / count));
    Vector3 after = position.minus(mean);
    withX = withX.plus(after.times(before.x()));
    withY = withY.plus(after.times(before.y()));
    withZ = withZ.plus(after.times(before.z()));
  }

  public long count() {
    return count;
  }

  public Vector3 mean() {
    return count == 0 ? UNKNOWN : mean;
  }

  public Enu sigmaEnu() {
    LocalFrame horizon = new LocalFrame(mean());
    return new Enu(
        sigmaAlong(horizon.toEcef(new Enu(1, 0, 0))),
        sigmaAlong(horizon.toEcef(new Enu(0, 1, 0))),
        sigmaAlong(horizon.up()));
  }

  private double sigmaAlong(Vector3 axis) {
    double sum = axis.dot(new Vector3(withX.dot(axis), withY.dot(axis), withZ.dot(axis)));
    return Math.sqrt(Math.max(0, sum) / count);
  }
}
