package io.epochwatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.sim.Constellation;
import org.junit.jupiter.api.Test;

/**
 * Checks synthetic orbits against the laws of orbital mechanics. {@link OrbitsTest} compares real
 * ones with RTKLIB's.
 */
class MadeUpOrbitsTest {
  private static final GpsTime NOON = SampleOrbits.NOON;

  /** IS-GPS-200, table 20-IV, in m³/s². */
  private static final double EARTH_GRAVITY = 3.986005e14;

  @Test
  void aCircularOrbitOverTheEquatorTurnsAtKeplersRateLessTheEarths() {
    double radiusMeters = 26_560_000;
    KeplerEphemeris circle =
        new KeplerEphemeris(
            Satellite.parse("G01"),
            KeplerEphemeris.Message.LEGACY,
            NOON,
            1,
            0,
            2,
            new KeplerEphemeris.Clock(NOON, 1, 1e-4, 1e-11, 0, 0, 0),
            new KeplerEphemeris.Elements(Math.sqrt(radiusMeters), 0, 0, 0, 0, 0, 0, 0, 0),
            new KeplerEphemeris.Harmonics(0, 0, 0, 0, 0, 0));
    double turn =
        1000 * (Math.sqrt(EARTH_GRAVITY / Math.pow(radiusMeters, 3)) - Orbits.EARTH_ROTATION);

    Vector3 start = Orbits.state(circle, NOON).position();
    SatelliteState later = Orbits.state(circle, NOON.plusSeconds(1000));

    Vector3 turned =
        new Vector3(
            start.x() * Math.cos(turn) - start.y() * Math.sin(turn),
            start.x() * Math.sin(turn) + start.y() * Math.cos(turn),
            0);
    assertThat(start.length()).isCloseTo(radiusMeters, within(1e-3));
    assertThat(later.position().minus(turned).length()).isLessThan(1e-3);
    assertThat(later.clockSeconds()).isCloseTo(1e-4 + 1e-8, within(1e-15));
  }

  @Test
  void inEverySimulatedSystemVelocityIsTheRateOfPosition() {
    Constellation sky = new Constellation(NOON);
    GpsTime time = NOON.plusSeconds(500);

    assertThat(sky.satellites())
        .isNotEmpty()
        .allSatisfy(
            satellite -> {
              Ephemeris ephemeris = sky.ephemeris(satellite, time);
              Vector3 moved =
                  Orbits.state(ephemeris, time.plusSeconds(0.5))
                      .position()
                      .minus(Orbits.state(ephemeris, time.plusSeconds(-0.5)).position());
              assertThat(moved.minus(Orbits.state(ephemeris, time).velocity()).length())
                  .isLessThan(1e-4);
            });
  }
}
