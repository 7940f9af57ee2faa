package io.epochwatch.qc.count;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;

/**
 * Estimates from its pseudorange whether a satellite is below the elevation mask, for grading
 * without navigation data. A satellite on a circular orbit of radius r, seen at elevation e from an
 * Earth of radius R, is at
 *
 * <pre>range = sqrt(r² − R² + (R sin e)²) − R sin e</pre>
 *
 * <p>Near the horizon the range grows by 110 km for each degree that the satellite sinks.
 * Eccentricity and clock errors limit the estimate to about 2 degrees.
 */
final class RangeMask {
  private static final double EARTH_RADIUS_METERS = 6_371_000;

  /** What eccentricity and a steered clock may add to a range, or take from it. */
  private static final double SLACK_METERS = 700_000;

  /**
   * Longer ranges are those of geosynchronous satellites, to which the radius of the medium orbits
   * does not apply.
   */
  private static final double GEOSYNCHRONOUS_METERS = 33_000_000;

  private RangeMask() {}

  /** NaN for a system without medium orbits. */
  private static double radiusMeters(GnssSystem system) {
    return switch (system) {
      case GPS -> 26_560_000;
      case GALILEO -> 29_600_000;
      case GLONASS -> 25_510_000;
      case BEIDOU -> 27_906_000;
      case QZSS, SBAS, NAVIC -> Double.NaN;
    };
  }

  /** The range of a satellite at this elevation. */
  static double rangeMeters(GnssSystem system, double elevationDegrees) {
    double radius = radiusMeters(system);
    double up = EARTH_RADIUS_METERS * Math.sin(Math.toRadians(elevationDegrees));
    return Math.sqrt(radius * radius - EARTH_RADIUS_METERS * EARTH_RADIUS_METERS + up * up) - up;
  }

  /**
   * Estimates the receiver's clock error from the codes of one system, in the slots from {@code
   * firstSlot} up to but excluding {@code endSlot}. It is zero unless both the shortest and the
   * longest code are shifted the same way from the ranges at the zenith and the horizon. Then the
   * clock runs free, and the mean of the two shifts is returned.
   */
  static double clockMeters(Epoch epoch, int firstSlot, int endSlot) {
    GnssSystem system = epoch.satellite(firstSlot).system();
    double nearest = Double.POSITIVE_INFINITY;
    double farthest = Double.NEGATIVE_INFINITY;
    for (int slot = firstSlot; slot < endSlot; slot++) {
      double code = codeMeters(epoch, slot);
      if (system == GnssSystem.BEIDOU ? code < GEOSYNCHRONOUS_METERS : !Double.isNaN(code)) {
        nearest = Math.min(nearest, code);
        farthest = Math.max(farthest, code);
      }
    }
    double tooNear = nearest - rangeMeters(system, 90);
    double tooFar = farthest - rangeMeters(system, 0);
    // One satellite's clock or orbit moves one end alone; the receiver's clock moves both.
    boolean shifted =
        (tooNear < -SLACK_METERS && tooFar < -SLACK_METERS)
            || (tooFar > SLACK_METERS && tooNear > SLACK_METERS);
    return shifted ? (tooNear + tooFar) / 2 : 0;
  }

  /** Whether a satellite is beyond the range of the mask; false if its code cannot tell. */
  static boolean isLow(Epoch epoch, int slot, double clockMeters, double maskRangeMeters) {
    double rangeMeters = codeMeters(epoch, slot) - clockMeters;
    boolean geosynchronous =
        epoch.satellite(slot).system() == GnssSystem.BEIDOU && rangeMeters > GEOSYNCHRONOUS_METERS;
    return rangeMeters > maskRangeMeters && !geosynchronous;
  }

  private static double codeMeters(Epoch epoch, int slot) {
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      if (epoch.hasCode(row)) {
        return epoch.codeMeters(row);
      }
    }
    return Double.NaN;
  }
}
