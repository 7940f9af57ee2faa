package io.epochwatch.orbit;

import static io.epochwatch.orbit.SampleOrbits.NOON;
import static io.epochwatch.orbit.SampleOrbits.kepler;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Clock;
import io.epochwatch.gnss.KeplerEphemeris.Elements;
import io.epochwatch.gnss.Satellite;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EphemerisCheckTest {
  private static final KeplerEphemeris GOOD = kepler("G01", NOON);

  @Test
  void aDayOfRealEphemeridesIsPlausibleAndEachAgreesWithTheOneBefore() {
    Map<Satellite, Ephemeris> last = new HashMap<>();
    int compared = 0;
    for (Ephemeris next : Recording.ephemerides("rinex/BRD400DLR_S_20230710000_01D_MN.rnx.gz")) {
      assertThat(EphemerisCheck.isPlausible(next)).as("%s", next).isTrue();
      Ephemeris before = Orbits.isHealthy(next) ? last.put(next.satellite(), next) : null;
      if (before != null && Orbits.covers(before, next.referenceTime())) {
        assertThat(EphemerisCheck.agree(before, next)).as("%s", next).isTrue();
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(9_000);
  }

  @Test
  void refusesRealGlonassRecordsThatAreOffTheirOrbit() {
    assertThat(Recording.ephemerides("rinex/046r_rnx.nav"))
        .filteredOn(ephemeris -> !EphemerisCheck.isPlausible(ephemeris))
        .isNotEmpty()
        .allMatch(ephemeris -> ephemeris.satellite().toString().startsWith("R"));
  }

  @ParameterizedTest
  @CsvSource({
    "5153.7,0,0,true,true",
    "5153.7,1e-5,0,true,false",
    "5153.7,0,1e-6,true,false",
    "5440.6,0,0,false,false",
    "-5153.7,0,0,false,false",
    "5153.7,NaN,0,false,false",
    "5153.7,0,1,false,false"
  })
  void tellsAnImpossibleOrbitFromOneThatMerelyDisagrees(
      double rootAxis, double anomalyError, double clockError, boolean plausible, boolean agrees) {
    Elements e = GOOD.elements();
    Ephemeris other =
        new KeplerEphemeris(
            GOOD.satellite(),
            GOOD.message(),
            NOON,
            2,
            0,
            2,
            new Clock(NOON, 2, GOOD.clock().bias() + clockError, 0, 0, 0, 0),
            new Elements(
                rootAxis,
                e.eccentricity(),
                e.inclination(),
                0,
                e.ascendingNode(),
                0,
                e.argumentOfPerigee(),
                e.meanAnomaly() + anomalyError,
                0),
            GOOD.harmonics());

    assertThat(EphemerisCheck.isPlausible(other)).isEqualTo(plausible);
    assertThat(EphemerisCheck.agree(GOOD, other)).isEqualTo(agrees);
  }

  @Test
  void aStaleWeekOrAnotherSatelliteAgreesWithNothing() {
    assertThat(EphemerisCheck.agree(GOOD, kepler("G01", NOON.plusSeconds(-604_800)))).isFalse();
    assertThat(EphemerisCheck.agree(GOOD, kepler("G02", NOON))).isFalse();
  }
}
