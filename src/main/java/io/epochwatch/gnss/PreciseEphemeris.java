package io.epochwatch.gnss;

import java.util.List;

/**
 * A satellite's orbit and clock between two epochs of a table of precise orbits, such as an SP3
 * file. The position is that of the centre of mass. It tells neither health nor group delays.
 *
 * @param referenceTime the middle of the stretch
 * @param reachSeconds half of its length
 * @param terms the position in metres, by rising power of the seconds since the reference time, in
 *     the frame that is the Earth's at that time and does not turn with it
 * @param clockBias in seconds, without relativity; NaN if the table gives no clock here
 */
public record PreciseEphemeris(
    Satellite satellite,
    GpsTime referenceTime,
    double reachSeconds,
    List<Vector3> terms,
    double clockBias,
    double clockDrift)
    implements Ephemeris {

  public PreciseEphemeris {
    terms = List.copyOf(terms);
  }

  public boolean hasClock() {
    return !Double.isNaN(clockBias);
  }

  @Override
  public int issue() {
    return 0;
  }

  @Override
  public int health() {
    return 0;
  }
}
