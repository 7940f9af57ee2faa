package io.epochwatch.orbit;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;

/**
 * Propagates an ephemeris that is broadcast as position, velocity and acceleration. A GLONASS orbit
 * is integrated by the fourth-order Runge-Kutta method, and an SBAS orbit assumes constant
 * acceleration.
 */
final class StateVectorOrbit {
  // PZ-90 (GLONASS ICD 5.1, table 3.2).
  private static final double GM = 3.986004418e14;
  private static final double RADIUS_METERS = 6_378_136.0;
  private static final double J2 = 1.08262575e-3;
  private static final double ROTATION = 7.292115e-5;

  private static final double STEP_SECONDS = 60;

  /**
   * Bounds the work for a wrong time. Beyond one day the steps get longer instead of more numerous.
   */
  private static final int MAX_STEPS = 1_440;

  private StateVectorOrbit() {}

  static SatelliteState state(StateVectorEphemeris ephemeris, double seconds) {
    // Both systems fold relativity into the broadcast clock.
    double clockSeconds = ephemeris.clockBias() + ephemeris.clockDrift() * seconds;
    SatelliteState state =
        new SatelliteState(ephemeris.position(), ephemeris.velocity(), clockSeconds);
    Vector3 acceleration = ephemeris.acceleration();
    if (ephemeris.satellite().system() == GnssSystem.SBAS) {
      Vector3 meanVelocity = advance(state.velocity(), acceleration, seconds / 2);
      return new SatelliteState(
          advance(state.position(), meanVelocity, seconds),
          advance(state.velocity(), acceleration, seconds),
          clockSeconds);
    }
    // Whole steps first and the remainder last keep the result continuous in time.
    double step = Math.copySign(Math.max(STEP_SECONDS, Math.abs(seconds) / MAX_STEPS), seconds);
    int wholeSteps = (int) (seconds / step);
    for (int i = 0; i < wholeSteps; i++) {
      state = rungeKutta(state, acceleration, step);
    }
    return rungeKutta(state, acceleration, seconds - wholeSteps * step);
  }

  private static SatelliteState rungeKutta(SatelliteState from, Vector3 lunisolar, double step) {
    Vector3 r = from.position();
    Vector3 v1 = from.velocity();
    Vector3 a1 = acceleration(r, v1, lunisolar);
    Vector3 v2 = advance(v1, a1, step / 2);
    Vector3 a2 = acceleration(advance(r, v1, step / 2), v2, lunisolar);
    Vector3 v3 = advance(v1, a2, step / 2);
    Vector3 a3 = acceleration(advance(r, v2, step / 2), v3, lunisolar);
    Vector3 v4 = advance(v1, a3, step);
    Vector3 a4 = acceleration(advance(r, v3, step), v4, lunisolar);
    return new SatelliteState(
        advance(r, weightedSum(v1, v2, v3, v4), step / 6),
        advance(v1, weightedSum(a1, a2, a3, a4), step / 6),
        from.clockSeconds());
  }

  /** GLONASS ICD 5.1, A.3.1.2: gravity with J2, and the forces of the rotating frame. */
  private static Vector3 acceleration(Vector3 r, Vector3 v, Vector3 lunisolar) {
    double inverseSquare = 1 / r.dot(r);
    double central = GM * inverseSquare * Math.sqrt(inverseSquare);
    double oblate = 1.5 * J2 * RADIUS_METERS * RADIUS_METERS * central * inverseSquare;
    double radial = -central - oblate * (1 - 5 * r.z() * r.z() * inverseSquare);
    double equatorial = radial + ROTATION * ROTATION;
    return new Vector3(
        equatorial * r.x() + 2 * ROTATION * v.y() + lunisolar.x(),
        equatorial * r.y() - 2 * ROTATION * v.x() + lunisolar.y(),
        (radial - 2 * oblate) * r.z() + lunisolar.z());
  }

  private static Vector3 advance(Vector3 value, Vector3 rate, double seconds) {
    return new Vector3(
        value.x() + rate.x() * seconds,
        value.y() + rate.y() * seconds,
        value.z() + rate.z() * seconds);
  }

  private static Vector3 weightedSum(Vector3 a, Vector3 b, Vector3 c, Vector3 d) {
    return new Vector3(
        a.x() + 2 * (b.x() + c.x()) + d.x(),
        a.y() + 2 * (b.y() + c.y()) + d.y(),
        a.z() + 2 * (b.z() + c.z()) + d.z());
  }
}
