package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.Millis;

/**
 * Decides whether observations from a less detailed message type may be mixed into an epoch that
 * has a more detailed one, for example MSM4 in place of a lost MSM7 frame. Some receivers steer the
 * clock in every format but MSM7, which puts the ranges up to 150 km apart. Mixing those would look
 * like a cycle slip on every satellite, so a format is not used for a minute after its code has
 * disagreed.
 */
final class FormatOverlap {

  /** Well above code noise and the rounding of any format, so more means a different clock. */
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
