package io.epochwatch.sp3;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;

/**
 * One position record of an SP3 precise orbit file: a satellite's position and clock at one epoch,
 * with the record's flags.
 *
 * @param position ECEF, in metres
 * @param clockSeconds NaN if it is missing
 * @param clockJumped whether the clock has a discontinuity since the epoch before
 * @param manoeuvred whether the satellite was manoeuvred since the epoch before
 * @param predicted whether the orbit or the clock is predicted and not measured
 * @param header counts the headers before it, of which concatenated files have several
 */
record Sp3Entry(
    Satellite satellite,
    GpsTime time,
    Vector3 position,
    double clockSeconds,
    boolean clockJumped,
    boolean manoeuvred,
    boolean predicted,
    int header) {
  /** Whether this is the better of two files' entries for one epoch. */
  boolean isBetterThan(Sp3Entry other) {
    return predicted == other.predicted
        ? Double.isNaN(other.clockSeconds) && !Double.isNaN(clockSeconds)
        : other.predicted;
  }
}
