package io.epochwatch.rtcm;

import io.epochwatch.gnss.GnssSystem;

/**
 * Decides whether legacy messages may fill in for the MSM beside them, as when an MSM frame is
 * lost. Some receivers correct only one of the two for their clock, which puts the ranges up to 150
 * km apart; mixing those would look like a slip on every satellite.
 */
final class LegacyOverlap {
  private static final double MAX_DIFFERENCE_METERS = 50;
  private static final long MEMORY_MILLIS = Millis.MINUTE;

  /** By system: when the two were last seen to disagree, or zero. */
  private final long[] disagreedMillis = new long[GnssSystem.ALL.size()];

  void compare(GnssSystem system, double differenceMeters, long timeMillis) {
    if (!Double.isNaN(differenceMeters)) {
      disagreedMillis[system.ordinal()] =
          Math.abs(differenceMeters) > MAX_DIFFERENCE_METERS ? timeMillis : 0;
    }
  }

  boolean mayFillIn(GnssSystem system, long timeMillis) {
    return Math.abs(timeMillis - disagreedMillis[system.ordinal()]) > MEMORY_MILLIS;
  }
}
