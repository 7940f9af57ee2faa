package io.epochwatch.network.detection;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;

/**
 * Computes the Sun's elevation at a station to a fraction of a degree, so that {@link SunRule} can
 * separate day from night. It uses the low-precision almanac formula for the Sun's ecliptic
 * longitude, {@code λ = L + 1.915° sin g}, with the mean longitude L and the mean anomaly g.
 */
final class SunPosition {
  private static final GpsTime J2000 = GpsTime.parse("2000-01-01T12:00:00");
  private static final double OBLIQUITY_DEGREES = 23.44;

  /** An Earth-fixed unit vector. */
  private final Vector3 toSun;

  SunPosition(GpsTime time) {
    double days = time.secondsSince(J2000) / 86_400;
    double meanAnomaly = 357.528 + 0.9856003 * days;
    double longitude = 280.460 + 0.9856474 * days + 1.915 * sin(meanAnomaly);
    double siderealTime = 280.461 + 360.98564737 * days;
    double x = cos(longitude);
    double y = sin(longitude) * cos(OBLIQUITY_DEGREES);
    toSun =
        new Vector3(
            x * cos(siderealTime) + y * sin(siderealTime),
            y * cos(siderealTime) - x * sin(siderealTime),
            sin(longitude) * sin(OBLIQUITY_DEGREES));
  }

  double sunElevationDegrees(Vector3 position) {
    return Math.toDegrees(StrictMath.asin(Math.min(1, toSun.dot(position) / position.length())));
  }

  private static double sin(double degrees) {
    return StrictMath.sin(Math.toRadians(degrees));
  }

  private static double cos(double degrees) {
    return StrictMath.cos(Math.toRadians(degrees));
  }
}
