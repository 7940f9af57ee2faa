package io.epochwatch.orbit;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;

/**
 * One linearised least-squares step of {@link PointPositioning}. It estimates a correction to the
 * position and one receiver clock for each group of codes that share a system and a {@link
 * CodeChoice}. The clocks are eliminated by subtracting each group's weighted mean from its
 * equations, which leaves 3 × 3 normal equations.
 */
final class PositionAdjustment {
  private static final int GROUPS = 2 * GnssSystem.ALL.size();

  /** One satellite's equation: {@code misfitMeters = -direction · shift + clock}. */
  record Row(Pseudorange range, Vector3 direction, double misfitMeters, double weight) {
    int group() {
      return 2 * range.satellite().system().ordinal() + (range.fallback() ? 1 : 0);
    }
  }

  private final double[] weightSums = new double[GROUPS];
  private final double[] meanX = new double[GROUPS];
  private final double[] meanY = new double[GROUPS];
  private final double[] meanZ = new double[GROUPS];
  private final double[] meanMisfit = new double[GROUPS];
  private final Symmetric covariance;
  private final Vector3 shift;
  private final int redundancy;

  /** With {@code weighted} false every row counts alike, as dilution of precision is defined. */
  PositionAdjustment(Row[] rows, boolean weighted) {
    redundancy = rows.length - 3 - takeMeans(rows, weighted);
    double xx = 0;
    double xy = 0;
    double xz = 0;
    double yy = 0;
    double yz = 0;
    double zz = 0;
    double bx = 0;
    double by = 0;
    double bz = 0;
    for (Row row : rows) {
      Vector3 d = centred(row);
      Vector3 w = d.times(weighted ? row.weight() : 1);
      double misfit = row.misfitMeters() - meanMisfit[row.group()];
      xx += w.x() * d.x();
      xy += w.x() * d.y();
      xz += w.x() * d.z();
      yy += w.y() * d.y();
      yz += w.y() * d.z();
      zz += w.z() * d.z();
      bx -= w.x() * misfit;
      by -= w.y() * misfit;
      bz -= w.z() * misfit;
    }
    covariance = new Symmetric(xx, xy, xz, yy, yz, zz).inverse();
    shift = covariance.times(new Vector3(bx, by, bz));
  }

  /** The correction to the position. It is not finite if the satellites do not determine one. */
  Vector3 shift() {
    return shift;
  }

  /** How many more equations there are than unknowns. */
  int redundancy() {
    return redundancy;
  }

  double clockMeters(int group) {
    return meanMisfit[group] + meanDirection(group).dot(shift);
  }

  double residualMeters(Row row) {
    return row.misfitMeters() - meanMisfit[row.group()] + centred(row).dot(shift);
  }

  /** The squared standardised residual; zero for an observation that has no redundancy. */
  double standardisedSquare(Row row) {
    double explained = 1 / weightSums[row.group()] + varianceAlong(centred(row));
    double redundancyNumber = 1 - explained * row.weight();
    double residual = residualMeters(row);
    return redundancyNumber < 1e-6 ? 0 : residual * residual * row.weight() / redundancyNumber;
  }

  double varianceAlong(Vector3 direction) {
    return direction.dot(covariance.times(direction));
  }

  double positionVariance() {
    return covariance.xx() + covariance.yy() + covariance.zz();
  }

  double clockVariance(int group) {
    return 1 / weightSums[group] + varianceAlong(meanDirection(group));
  }

  /** Returns the number of groups. */
  private int takeMeans(Row[] rows, boolean weighted) {
    for (Row row : rows) {
      int group = row.group();
      double weight = weighted ? row.weight() : 1;
      weightSums[group] += weight;
      meanX[group] += weight * row.direction().x();
      meanY[group] += weight * row.direction().y();
      meanZ[group] += weight * row.direction().z();
      meanMisfit[group] += weight * row.misfitMeters();
    }
    int groups = 0;
    for (int group = 0; group < GROUPS; group++) {
      if (weightSums[group] > 0) {
        groups++;
        meanX[group] /= weightSums[group];
        meanY[group] /= weightSums[group];
        meanZ[group] /= weightSums[group];
        meanMisfit[group] /= weightSums[group];
      }
    }
    return groups;
  }

  private Vector3 meanDirection(int group) {
    return new Vector3(meanX[group], meanY[group], meanZ[group]);
  }

  private Vector3 centred(Row row) {
    return row.direction().minus(meanDirection(row.group()));
  }

  private record Symmetric(double xx, double xy, double xz, double yy, double yz, double zz) {
    Symmetric inverse() {
      double cxx = yy * zz - yz * yz;
      double cxy = xz * yz - xy * zz;
      double cxz = xy * yz - xz * yy;
      double scale = 1 / (xx * cxx + xy * cxy + xz * cxz);
      return new Symmetric(
          cxx * scale,
          cxy * scale,
          cxz * scale,
          (xx * zz - xz * xz) * scale,
          (xy * xz - xx * yz) * scale,
          (xx * yy - xy * xy) * scale);
    }

    Vector3 times(Vector3 v) {
      return new Vector3(
          xx * v.x() + xy * v.y() + xz * v.z(),
          xy * v.x() + yy * v.y() + yz * v.z(),
          xz * v.x() + yz * v.y() + zz * v.z());
    }
  }
}
