package io.epochwatch.orbit;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import java.util.List;

/**
 * Sanity checks for ephemerides, which keep corrupt ones from being used or shared between
 * stations. It tests whether an ephemeris describes an orbit and a clock that are possible for its
 * system, and whether two ephemerides of one satellite agree. A NaN in any field fails the test.
 */
public final class EphemerisCheck {
  private static final double GEOSYNCHRONOUS_METERS = 42_164e3;
  private static final double GLONASS_METERS = 25_508e3;
  private static final double GLONASS_METERS_PER_SECOND = 3_953;

  /** Week 8000 is in the year 2133. */
  private static final int LAST_WEEK = 8_000;

  private EphemerisCheck() {}

  /** Whether the orbit is one that its system flies, with a sane clock. Health plays no part. */
  public static boolean isPlausible(Ephemeris ephemeris) {
    int week = ephemeris.referenceTime().week();
    if (week < 0 || week > LAST_WEEK) {
      return false;
    }
    if (ephemeris instanceof KeplerEphemeris kepler) {
      return hasSystemsOrbit(kepler.satellite().system(), kepler.elements())
          && hasSmallCorrections(kepler.elements(), kepler.harmonics())
          && hasSaneClock(kepler);
    }
    if (ephemeris instanceof PreciseEphemeris precise) {
      return isSane(precise);
    }
    return hasSaneState((StateVectorEphemeris) ephemeris);
  }

  /**
   * Whether two plausible ephemerides put one satellite and its clock in the same place, at a time
   * that both cover. False if there is no such time. Health plays no part.
   */
  public static boolean agree(Ephemeris a, Ephemeris b) {
    if (a.satellite() != b.satellite() || !isPlausible(a) || !isPlausible(b)) {
      return false;
    }
    GnssSystem system = a.satellite().system();
    Ephemeris earlier = a.referenceTime().isAfter(b.referenceTime()) ? b : a;
    double apartSeconds = Math.abs(a.referenceTime().secondsSince(b.referenceTime()));
    double maxAge = Orbits.maxAgeSeconds(system);
    double validityShare = apartSeconds / (maxAge + Orbits.maxLeadSeconds(system));
    if (validityShare > 1) {
      return false;
    }
    GpsTime time = earlier.referenceTime().plusSeconds(validityShare * maxAge);
    SatelliteState first = Orbits.state(a, time);
    SatelliteState second = Orbits.state(b, time);
    boolean coarse = system == GnssSystem.SBAS || system == GnssSystem.NAVIC;
    // The limit grows as both are evaluated nearer to the ends of their validity.
    double limitMeters = (coarse ? 200 : 20) + 200 * validityShare * validityShare;
    return first.position().minus(second.position()).length() < limitMeters
        && within(
            (first.clockSeconds() - second.clockSeconds()) * Physics.SPEED_OF_LIGHT, limitMeters);
  }

  private static boolean hasSystemsOrbit(GnssSystem system, KeplerEphemeris.Elements elements) {
    double axis = elements.sqrtSemiMajorAxis() * Math.abs(elements.sqrtSemiMajorAxis());
    double eccentricity = elements.eccentricity();
    boolean synchronous = within(axis - GEOSYNCHRONOUS_METERS, 500e3);
    boolean inclined = within(Math.toDegrees(elements.inclination()) - 56, 10);
    if (!(eccentricity >= 0 && within(elements.inclination(), Math.toRadians(70)))) {
      return false;
    }
    return switch (system) {
      case GPS -> inclined && within(axis - 26_560e3, 500e3) && eccentricity < 0.05;
      // E14 and E18 were left in low, eccentric orbits.
      case GALILEO -> inclined && within(axis - 29_000e3, 1_500e3) && eccentricity < 0.2;
      case BEIDOU ->
          (synchronous || (inclined && within(axis - 27_906e3, 500e3))) && eccentricity < 0.05;
      case QZSS -> synchronous && eccentricity < 0.15;
      case NAVIC -> synchronous && eccentricity < 0.05;
      case GLONASS, SBAS -> false;
    };
  }

  /**
   * Checks angles, rates and harmonics, against limits just above what any broadcast field can
   * hold.
   */
  private static boolean hasSmallCorrections(
      KeplerEphemeris.Elements elements, KeplerEphemeris.Harmonics h) {
    return within(elements.ascendingNode(), 7)
        && within(elements.argumentOfPerigee(), 7)
        && within(elements.meanAnomaly(), 7)
        && within(elements.meanMotionCorrection(), 4e-6)
        && within(elements.ascendingNodeRate(), 4e-6)
        && within(elements.inclinationRate(), 1e-8)
        && within(Math.max(Math.abs(h.crc()), Math.abs(h.crs())), 2_100)
        && within(Math.max(Math.abs(h.cuc()), Math.abs(h.cus())), 1.3e-4)
        && within(Math.max(Math.abs(h.cic()), Math.abs(h.cis())), 1.3e-4);
  }

  private static boolean hasSaneClock(KeplerEphemeris ephemeris) {
    KeplerEphemeris.Clock clock = ephemeris.clock();
    return within(clock.referenceTime().secondsSince(ephemeris.referenceTime()), 86_400)
        && within(clock.bias(), 0.07)
        && within(clock.drift(), 2e-8)
        && within(clock.driftRate(), 2e-14)
        && within(clock.groupDelay(), 2e-7)
        && within(clock.secondGroupDelay(), 2e-7)
        && !Double.isNaN(ephemeris.accuracyMeters());
  }

  private static boolean isSane(PreciseEphemeris ephemeris) {
    List<Vector3> terms = ephemeris.terms();
    return terms.size() >= PreciseOrbit.FEWEST_NODES
        && terms.size() <= PreciseOrbit.MOST_NODES
        && PreciseOrbit.isInOrbit(terms.get(0))
        && terms.stream().allMatch(term -> Double.isFinite(term.length()))
        && within(ephemeris.reachSeconds(), PreciseOrbit.LONGEST_STEP_SECONDS)
        && (!ephemeris.hasClock()
            || (within(ephemeris.clockBias(), 1) && within(ephemeris.clockDrift(), 1)));
  }

  private static boolean hasSaneState(StateVectorEphemeris ephemeris) {
    Vector3 position = ephemeris.position();
    Vector3 velocity = ephemeris.velocity();
    if (!within(ephemeris.clockBias(), 0.002) || !within(ephemeris.clockDrift(), 2e-9)) {
      return false;
    }
    return switch (ephemeris.satellite().system()) {
      case GLONASS ->
          isGlonassOrbit(position, velocity) && ephemeris.acceleration().length() < 1e-4;
      case SBAS ->
          within(position.length() - GEOSYNCHRONOUS_METERS, 1_000e3)
              && velocity.length() < 1_000
              && ephemeris.acceleration().length() < 0.1;
      case GPS, GALILEO, BEIDOU, QZSS, NAVIC -> false;
    };
  }

  /** Nearly circular, at the right height and inclined by about 65°. */
  private static boolean isGlonassOrbit(Vector3 position, Vector3 velocity) {
    Vector3 inertial =
        velocity.plus(new Vector3(-position.y(), position.x(), 0).times(Orbits.EARTH_ROTATION));
    double radius = position.length();
    double speed = inertial.length();
    double cosInclination =
        (position.x() * inertial.y() - position.y() * inertial.x()) / (radius * speed);
    return within(radius - GLONASS_METERS, 400e3)
        && within(speed - GLONASS_METERS_PER_SECOND, 80)
        && within(position.dot(inertial) / radius, 80)
        && within(cosInclination - 0.426, 0.08);
  }

  private static boolean within(double value, double limit) {
    return Math.abs(value) <= limit;
  }
}
