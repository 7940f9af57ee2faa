package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.Millis;

/**
 * Decides whether a poorer format may fill in for the richer one beside it, as when a frame is
 * lost. Some receivers steer the clock in every format but MSM7, which puts the ranges up to 150 km
 * apart; mixing those would look like a slip on every satellite.
 */
final class FormatOverlap {
  private static final double MAX_DIFFERENCE_METERS = 50;
  private static final long MEMORY_MILLIS = Millis.MINUTE;

  /** By system and richness: when the format last disagreed with a richer one, or zero. */
  private final long[][] disagreedMillis = new long[GnssSystem.ALL.size()][MsmLayout.MAX_LEVEL + 1];

  /** Notes how far a format's code lies from the same code in a richer one. */
  void compare(GnssSystem system, int richness, double differenceMeters, long timeMillis) {
    if (!Double.isNaN(differenceMeters)) {
      boolean disagrees = Math.abs(differenceMeters) > MAX_DIFFERENCE_METERS;
      disagreedMillis[system.ordinal()][richness] = disagrees ? timeMillis : 0;
    }
  }

  boolean mayFillIn(GnssSystem system, int richness, long timeMillis) {
    return Math.abs(timeMillis - disagreedMillis[system.ordinal()][richness]) > MEMORY_MILLIS;
  }
}
