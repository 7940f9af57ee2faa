package io.epochwatch.orbit;

import io.epochwatch.gnss.Vector3;

/** Latitude, longitude and height on the WGS 84 ellipsoid. */
public record Geodetic(double latitudeRadians, double longitudeRadians, double heightMeters) {
  // The heights that a station's position may be given with: below the Dead Sea, and above Everest.
  public static final double LOWEST_GROUND_METERS = -1_000;
  public static final double HIGHEST_GROUND_METERS = 10_000;

  static final double EQUATORIAL_RADIUS_METERS = 6_378_137.0;
  private static final double FLATTENING = 1 / 298.257223563;
  private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

  /** Defined everywhere, at the poles and the Earth's centre too. */
  public static Geodetic of(Vector3 ecef) {
    double fromAxis = Math.sqrt(ecef.x() * ecef.x() + ecef.y() * ecef.y());
    if (fromAxis == 0 && ecef.z() == 0) {
      return new Geodetic(0, 0, -EQUATORIAL_RADIUS_METERS);
    }
    // Height above the point where the normal meets the axis; each pass gains two digits.
    double z = ecef.z() / (1 - ECCENTRICITY_SQUARED);
    double normalRadius = EQUATORIAL_RADIUS_METERS;
    for (int pass = 0; pass < 5; pass++) {
      double sinLatitude = z / Math.sqrt(fromAxis * fromAxis + z * z);
      normalRadius = normalRadius(sinLatitude);
      z = ecef.z() + normalRadius * ECCENTRICITY_SQUARED * sinLatitude;
    }
    return new Geodetic(
        Math.atan2(z, fromAxis),
        Math.atan2(ecef.y(), ecef.x()),
        Math.sqrt(fromAxis * fromAxis + z * z) - normalRadius);
  }

  public static Geodetic ofDegrees(double latitude, double longitude, double heightMeters) {
    return new Geodetic(Math.toRadians(latitude), Math.toRadians(longitude), heightMeters);
  }

  /** Whether a receiver could be there: from 5 km below the ellipsoid to 100 km above it. */
  public boolean isTerrestrial() {
    return heightMeters > -5_000 && heightMeters < 100_000;
  }

  /** Whether a station could stand there. */
  public boolean isOnTheGround() {
    return heightMeters >= LOWEST_GROUND_METERS && heightMeters <= HIGHEST_GROUND_METERS;
  }

  public Vector3 toEcef() {
    double sinLatitude = Math.sin(latitudeRadians);
    double normalRadius = normalRadius(sinLatitude);
    double fromAxis = (normalRadius + heightMeters) * Math.cos(latitudeRadians);
    return new Vector3(
        fromAxis * Math.cos(longitudeRadians),
        fromAxis * Math.sin(longitudeRadians),
        (normalRadius * (1 - ECCENTRICITY_SQUARED) + heightMeters) * sinLatitude);
  }

  public double latitudeDegrees() {
    return Math.toDegrees(latitudeRadians);
  }

  public double longitudeDegrees() {
    return Math.toDegrees(longitudeRadians);
  }

  private static double normalRadius(double sinLatitude) {
    return EQUATORIAL_RADIUS_METERS
        / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude * sinLatitude);
  }
}
