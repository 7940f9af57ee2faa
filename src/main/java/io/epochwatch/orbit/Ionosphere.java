package io.epochwatch.orbit;

import io.epochwatch.gnss.GpsTime;

/**
 * A rough model of the ionospheric delay, for positioning with a single band. It has the daily
 * shape of Klobuchar's model (IS-GPS-200, 20.3.3.5.2.5) with a thin-shell mapping function. The
 * amplitude is fixed at a moderate value, because streams do not carry the broadcast coefficients.
 */
final class Ionosphere {
  private static final double NIGHT_METERS = 1.5;
  private static final double PEAK_AT_EQUATOR_METERS = 5;
  private static final double PEAK_HOUR = 14;
  private static final double PERIOD_HOURS = 28;

  /** The Earth's radius over that of a thin shell 350 km above it. */
  private static final double SHELL_RATIO = 6_371.0 / 6_721.0;

  private final double zenithMeters;

  Ionosphere(Geodetic place, GpsTime time) {
    double localHour = time.secondOfDay() / 3_600 + place.longitudeDegrees() / 15;
    double hoursFromPeak = Math.IEEEremainder(localHour - PEAK_HOUR, 24);
    double daylight = Math.max(0, Math.cos(2 * Math.PI * hoursFromPeak / PERIOD_HOURS));
    zenithMeters =
        NIGHT_METERS + PEAK_AT_EQUATOR_METERS * daylight * Math.cos(place.latitudeRadians());
  }

  /** The slant delay on L1. */
  double delayMeters(double sinElevation) {
    double cosSquared = 1 - sinElevation * sinElevation;
    return zenithMeters / Math.sqrt(1 - SHELL_RATIO * SHELL_RATIO * cosSquared);
  }
}
