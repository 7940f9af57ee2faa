package io.epochwatch.orbit;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;

/**
 * Weighted least squares for a shift of position and one clock per system. Each clock is eliminated
 * by taking its system's weighted mean from the rows, which leaves a 3 by 3 problem.
 */
final class Adjustment {
  private static final int SYSTEMS = GnssSystem.ALL.size();

  /** One satellite's equation: {@code misfitMeters = -direction · shift + clock}. */
  record Row(Pseudorange range, Vector3 direction, double misfitMeters, double weight) {
    int system() {
      return range.satellite().system().ordinal();
    }
  }

  private final double[] weightSums = new double[SYSTEMS];
  private final double[] meanX = new double[SYSTEMS];
  private final double[] meanY = new double[SYSTEMS];
  private final double[] meanZ = new double[SYSTEMS];
  private final double[] meanMisfit = new double[SYSTEMS];
  private final Symmetric covariance;
  private final Vector3 shift;
  private final int redundancy;

  /** With {@code weighted} false every row counts alike, as dilution of precision is defined. */
  Adjustment(Row[] rows, boolean weighted) {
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
      double misfit = row.misfitMeters() - meanMisfit[row.system()];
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

  /** Not finite where the satellites do not determine a position. */
  Vector3 shift() {
    return shift;
  }

  /** How many more equations there are than unknowns. */
  int redundancy() {
    return redundancy;
  }

  double clockMeters(int system) {
    return meanMisfit[system] + meanDirection(system).dot(shift);
  }

  double residualMeters(Row row) {
    return row.misfitMeters() - meanMisfit[row.system()] + centred(row).dot(shift);
  }

  /** The square of a residual over its own variance; zero where no other row checks this one. */
  double standardisedSquare(Row row) {
    double explained = 1 / weightSums[row.system()] + varianceAlong(centred(row));
    double checked = 1 - explained * row.weight();
    double residual = residualMeters(row);
    return checked < 1e-6 ? 0 : residual * residual * row.weight() / checked;
  }

  double varianceAlong(Vector3 direction) {
    return direction.dot(covariance.times(direction));
  }

  double positionVariance() {
    return covariance.xx() + covariance.yy() + covariance.zz();
  }

  double clockVariance(int system) {
    return 1 / weightSums[system] + varianceAlong(meanDirection(system));
  }

  /** Returns the number of systems. */
  private int takeMeans(Row[] rows, boolean weighted) {
    for (Row row : rows) {
      int system = row.system();
      double weight = weighted ? row.weight() : 1;
      weightSums[system] += weight;
      meanX[system] += weight * row.direction().x();
      meanY[system] += weight * row.direction().y();
      meanZ[system] += weight * row.direction().z();
      meanMisfit[system] += weight * row.misfitMeters();
    }
    int systems = 0;
    for (int system = 0; system < SYSTEMS; system++) {
      if (weightSums[system] > 0) {
        systems++;
        meanX[system] /= weightSums[system];
        meanY[system] /= weightSums[system];
        meanZ[system] /= weightSums[system];
        meanMisfit[system] /= weightSums[system];
      }
    }
    return systems;
  }

  private Vector3 meanDirection(int system) {
    return new Vector3(meanX[system], meanY[system], meanZ[system]);
  }

  private Vector3 centred(Row row) {
    return row.direction().minus(meanDirection(row.system()));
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
