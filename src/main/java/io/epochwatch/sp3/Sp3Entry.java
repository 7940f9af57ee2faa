package io.epochwatch.sp3;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;

/**
 * One satellite at one epoch of an SP3 file.
 *
 * @param clockSeconds NaN if it is missing
 * @param clockJumped since the epoch before
 * @param manoeuvred since the epoch before
 * @param predicted the orbit or the clock
 */
record Sp3Entry(
    Satellite satellite,
    GpsTime time,
    Vector3 position,
    double clockSeconds,
    boolean clockJumped,
    boolean manoeuvred,
    boolean predicted) {

  /** Whether this is the better of two files' entries for one epoch. */
  boolean isBetterThan(Sp3Entry other) {
    return predicted == other.predicted
        ? Double.isNaN(other.clockSeconds) && !Double.isNaN(clockSeconds)
        : other.predicted;
  }
}
