package io.epochwatch.orbit;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Vector3;
import java.util.List;

/**
 * Interpolates precise orbits, such as the tables of SP3 files, with a polynomial through up to
 * eleven positions. The polynomial is fitted in a frame that does not rotate with the Earth, where
 * an orbit is a much smoother curve.
 */
public final class PreciseOrbit {

  /** A polynomial of degree ten interpolates a 15-minute table to about a millimetre. */
  public static final int MOST_NODES = 11;

  /** Eight nodes are still good to a few decimetres; each one fewer costs a factor of five. */
  public static final int FEWEST_NODES = 8;

  /** Between the epochs of a wider table, the polynomial strays by metres. */
  public static final int LONGEST_STEP_SECONDS = 1_800;

  /** The eccentric orbits of Galileo come lowest, and those of QZSS rise highest. */
  private static final double LOWEST_METERS = 20_000e3;

  private static final double HIGHEST_METERS = 50_000e3;

  /** A tabulated position, in the Earth-fixed frame of its time. */
  public record Node(GpsTime time, Vector3 position) {}

  /**
   * An interpolating polynomial in the time since a reference instant.
   *
   * @param terms the coefficients, as in {@link PreciseEphemeris}
   * @param errorMeters the estimated error at that instant, which is the last node's contribution
   */
  public record Curve(List<Vector3> terms, double errorMeters) {}

  private PreciseOrbit() {}

  /** Whether a navigation satellite could be there; false for NaN. */
  public static boolean isInOrbit(Vector3 position) {
    return position.length() > LOWEST_METERS && position.length() < HIGHEST_METERS;
  }

  /** Returns the polynomial through the nodes, computed by Newton's divided differences. */
  public static Curve through(List<Node> nodes, GpsTime reference) {
    int last = nodes.size() - 1;
    double[] seconds = new double[nodes.size()];
    Vector3[] terms = new Vector3[nodes.size()];
    for (int node = 0; node <= last; node++) {
      seconds[node] = nodes.get(node).time().secondsSince(reference);
      terms[node] = turned(nodes.get(node).position(), seconds[node]);
    }
    for (int order = 1; order <= last; order++) {
      for (int node = last; node >= order; node--) {
        terms[node] =
            terms[node].minus(terms[node - 1]).times(1 / (seconds[node] - seconds[node - order]));
      }
    }
    double errorMeters = terms[last].length();
    for (int node = last - 1; node >= 0; node--) {
      errorMeters *= Math.abs(seconds[node]);
      for (int at = node; at < last; at++) {
        terms[at] = terms[at].minus(terms[at + 1].times(seconds[node]));
      }
    }
    return new Curve(List.of(terms), errorMeters);
  }

  /** Evaluates the ephemeris. The clock is zero if the table has none. */
  static SatelliteState state(PreciseEphemeris ephemeris, double seconds) {
    Vector3 position = Vector3.ZERO;
    Vector3 velocity = Vector3.ZERO;
    for (int power = ephemeris.terms().size() - 1; power >= 0; power--) {
      velocity = velocity.times(seconds).plus(position);
      position = position.times(seconds).plus(ephemeris.terms().get(power));
    }
    double relativitySeconds =
        -2 * position.dot(velocity) / (Physics.SPEED_OF_LIGHT * Physics.SPEED_OF_LIGHT);
    double clockSeconds =
        ephemeris.clockBias() + ephemeris.clockDrift() * seconds + relativitySeconds;
    Vector3 fixed = turned(position, -seconds);
    Vector3 spin = new Vector3(fixed.y(), -fixed.x(), 0).times(Orbits.EARTH_ROTATION);
    return new SatelliteState(
        fixed, turned(velocity, -seconds).plus(spin), ephemeris.hasClock() ? clockSeconds : 0);
  }

  /**
   * Rotates a vector about the Earth's axis, by the angle that the Earth turns in the given time.
   */
  private static Vector3 turned(Vector3 v, double seconds) {
    double sin = Math.sin(Orbits.EARTH_ROTATION * seconds);
    double cos = Math.cos(Orbits.EARTH_ROTATION * seconds);
    return new Vector3(cos * v.x() - sin * v.y(), sin * v.x() + cos * v.y(), v.z());
  }
}
