package io.epochwatch.qc.measure.geometry;

import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.SatelliteState;

/**
 * Approximates a satellite's position and clock over 15 minutes by polynomials of degree six, which
 * match the ephemeris to a fraction of a millimetre and are much faster to evaluate. {@link
 * SatelliteGeometry} keeps one for each observed satellite. Segments are immutable and lie on a
 * fixed grid of GPS time, so results do not depend on earlier calls.
 */
final class PolynomialOrbitSegment {
  private static final long SPAN_NANOS = 900 * GpsTime.NANOS_PER_SECOND;

  /**
   * How far from the middle the polynomials are used. It exceeds half the span, because a signal is
   * sent before its time tag and a receiver's clock may be seconds off.
   */
  private static final double REACH_SECONDS = 455;

  /** Chebyshev nodes, in seconds from the middle. */
  private static final double[] NODES = {0, -195, 195, -352, 352, -439, 439};

  private static final int X = 0;
  private static final int Y = NODES.length;
  private static final int Z = 2 * NODES.length;
  private static final int CLOCK = 3 * NODES.length;

  private final Ephemeris ephemeris;
  private final boolean healthy;
  private final boolean canRange;
  private final long fingerprint;
  private final long middleNanos;

  /** The coefficients of x, y, z and the clock, all in metres, by rising power of seconds. */
  private final double[] terms = new double[4 * NODES.length];

  PolynomialOrbitSegment(Ephemeris ephemeris, GpsTime time) {
    this.ephemeris = ephemeris;
    this.healthy = Orbits.isHealthy(ephemeris);
    this.canRange = Orbits.canRange(ephemeris);
    this.fingerprint = fingerprint(ephemeris);
    this.middleNanos = Math.floorDiv(time.nanos(), SPAN_NANOS) * SPAN_NANOS + SPAN_NANOS / 2;
    for (int node = 0; node < NODES.length; node++) {
      SatelliteState state = fromEphemeris(NODES[node]);
      terms[X + node] = state.position().x();
      terms[Y + node] = state.position().y();
      terms[Z + node] = state.position().z();
      terms[CLOCK + node] = state.clockSeconds() * SPEED_OF_LIGHT;
    }
    for (int first = 0; first < terms.length; first += NODES.length) {
      interpolate(first);
    }
  }

  Ephemeris ephemeris() {
    return ephemeris;
  }

  boolean isHealthy() {
    return healthy;
  }

  boolean canRange() {
    return canRange;
  }

  /** A hash of the ephemeris and the receiver's position, which is the same in every run. */
  long fingerprintFrom(Vector3 receiver) {
    return mix(fingerprint, receiver);
  }

  /** Whether this is the segment of that very ephemeris which covers the time. */
  boolean isOf(Ephemeris source, GpsTime time) {
    return ephemeris == source && spans(time);
  }

  boolean spans(GpsTime time) {
    long fromMiddle = time.nanos() - middleNanos;
    return fromMiddle >= -SPAN_NANOS / 2 && fromMiddle < SPAN_NANOS / 2;
  }

  /**
   * The transmission time by the satellite's clock, in seconds from the segment's middle. The
   * receiver's clock error is in both the time tag and the code, so it cancels.
   */
  double sentSeconds(GpsTime tag, double codeMeters) {
    return (tag.nanos() - middleNanos) * 1e-9 - codeMeters * (1 / SPEED_OF_LIGHT);
  }

  double clockMeters(double sentSeconds) {
    return Math.abs(sentSeconds) <= REACH_SECONDS
        ? polynomial(CLOCK, sentSeconds)
        : fromEphemeris(sentSeconds).clockSeconds() * SPEED_OF_LIGHT;
  }

  Vector3 position(double sentSeconds, double clockMeters) {
    double seconds = sentSeconds - clockMeters * (1 / SPEED_OF_LIGHT);
    if (Math.abs(seconds) > REACH_SECONDS) {
      return fromEphemeris(seconds).position();
    }
    return new Vector3(polynomial(X, seconds), polynomial(Y, seconds), polynomial(Z, seconds));
  }

  /**
   * Evaluates a polynomial by Estrin's scheme, whose terms the processor can compute in parallel.
   */
  private double polynomial(int first, double t) {
    double t2 = t * t;
    double low = terms[first + 1] * t + (terms[first + 2] + terms[first + 3] * t) * t2;
    double high = terms[first + 4] + terms[first + 5] * t + terms[first + 6] * t2;
    return terms[first] + (low + high * (t2 * t2));
  }

  /**
   * Converts the values at the nodes to polynomial coefficients, by Newton's divided differences.
   */
  private void interpolate(int first) {
    int last = NODES.length - 1;
    for (int order = 1; order <= last; order++) {
      for (int node = last; node >= order; node--) {
        int at = first + node;
        terms[at] = (terms[at] - terms[at - 1]) / (NODES[node] - NODES[node - order]);
      }
    }
    for (int node = last - 1; node >= 0; node--) {
      for (int at = first + node; at < first + last; at++) {
        terms[at] -= NODES[node] * terms[at + 1];
      }
    }
  }

  private SatelliteState fromEphemeris(double seconds) {
    return Orbits.state(ephemeris, new GpsTime(middleNanos).plusSeconds(seconds));
  }

  /** Used in place of hashCode(), which differs between runs for records that contain enums. */
  private static long fingerprint(Ephemeris ephemeris) {
    long hash = ephemeris.referenceTime().nanos() + ephemeris.issue();
    if (ephemeris instanceof KeplerEphemeris kepler) {
      hash = mix(mix(hash, kepler.clock().bias()), kepler.clock().drift());
      return mix(mix(hash, kepler.elements().meanAnomaly()), kepler.elements().sqrtSemiMajorAxis());
    }
    if (ephemeris instanceof PreciseEphemeris precise) {
      return mix(mix(hash, precise.clockBias()), precise.terms().get(0));
    }
    StateVectorEphemeris state = (StateVectorEphemeris) ephemeris;
    return mix(mix(hash, state.clockBias()), state.position());
  }

  private static long mix(long hash, Vector3 vector) {
    return mix(mix(mix(hash, vector.x()), vector.y()), vector.z());
  }

  private static long mix(long hash, double value) {
    return Long.rotateLeft((hash ^ Double.doubleToRawLongBits(value)) * 0x9E3779B97F4A7C15L, 31);
  }
}
