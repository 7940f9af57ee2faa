package io.epochwatch.qc.health.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.qc.measure.position.FixSummary;
import io.epochwatch.qc.measure.position.PositionMistakes;
import io.epochwatch.text.Decimals;

/**
 * Compares the position that a station broadcasts with the one under the configuration's key {@code
 * position}, when there are no single point positions to test either against. That key is often
 * only meant for the map or for GGA. So it has the tolerance of a RINEX header, widened by the
 * digits that it was evidently rounded to.
 */
final class ConfiguredPosition {
  private static final double METERS_PER_DEGREE = 111_000;
  private static final int MOST_ROUNDED_DECIMALS = 4;

  /** What is left of a round number after its conversion to ECEF and back, in degrees or metres. */
  private static final double CONVERSION_DEGREES = 1e-9;

  private static final double CONVERSION_METERS = 1e-4;

  private ConfiguredPosition() {}

  static boolean contradicts(Vector3 configured, Vector3 broadcast, double limitMeters) {
    Geodetic place = Geodetic.of(configured);
    Enu offset = PositionMistakes.offset(configured, broadcast);
    // A height of zero was entered because the key demands one.
    boolean hasHeight = Math.abs(place.heightMeters()) > CONVERSION_METERS;
    double height = Geodetic.of(broadcast).heightMeters() - place.heightMeters();
    double sideways = Math.sqrt(Math.max(0, offset.length() * offset.length() - height * height));
    return sideways > limitMeters + FixSummary.APPROXIMATE_METERS + roundingMeters(place)
        || (hasHeight
            && Math.abs(height)
                > FixSummary.HEIGHT_WEAKNESS * limitMeters + FixSummary.APPROXIMATE_METERS);
  }

  /** The error of a latitude and a longitude whose further digits were cut off. */
  private static double roundingMeters(Geodetic place) {
    for (int decimals = 0; decimals <= MOST_ROUNDED_DECIMALS; decimals++) {
      if (isRound(place.latitudeDegrees(), decimals)
          && isRound(place.longitudeDegrees(), decimals)) {
        return Math.sqrt(2) * METERS_PER_DEGREE / Math.pow(10, decimals);
      }
    }
    return 0;
  }

  private static boolean isRound(double degrees, int decimals) {
    return Math.abs(Decimals.round(degrees, decimals) - degrees) < CONVERSION_DEGREES;
  }
}
