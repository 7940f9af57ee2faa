package io.epochwatch.orbit;

import static io.epochwatch.orbit.SampleOrbits.NOON;
import static io.epochwatch.orbit.SampleOrbits.kepler;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;
import io.epochwatch.gnss.Vector3;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EphemerisStoreTest {
  private static final Satellite G01 = Satellite.parse("G01");
  private static final Satellite E01 = Satellite.parse("E01");

  private final EphemerisStore store = new EphemerisStore();

  @Test
  void selectsTheNearestThatCoversTheTime() {
    Ephemeris noon = add(kepler("G01", NOON));
    Ephemeris later = add(kepler("G01", minutes(120)));

    assertThat(store.select(G01, minutes(-125))).isNull();
    assertThat(store.select(G01, minutes(-120))).isEqualTo(noon);
    assertThat(store.select(G01, minutes(59))).isEqualTo(noon);
    assertThat(store.select(G01, minutes(61))).isEqualTo(later);
    assertThat(store.select(G01, minutes(245))).isNull();
    assertThat(store.select(G01, minutes(7 * 1440))).isNull();
  }

  @Test
  void theSelectionDoesNotDependOnEarlierQueries() {
    Random random = new Random(1);
    for (double minute = -130; minute < 500; minute += 0.5) {
      GpsTime time = NOON.plusSeconds(60 * (minute + (random.nextInt(20) == 0 ? -7 : 0)));
      if (random.nextInt(25) == 0) {
        store.add(kepler("G01", minutes((int) minute + random.nextInt(60)), Message.LEGACY, 0));
      } else if (random.nextInt(50) == 0 && !store.all().isEmpty()) {
        GpsTime known = store.all().get(0).referenceTime();
        store.add(kepler("G01", known, Message.LEGACY, random.nextInt(64)));
      } else if (random.nextInt(50) == 0) {
        store.prune(time);
      }
      EphemerisStore fresh = new EphemerisStore();
      fresh.restore(store.all());

      assertThat(store.nearest(G01, time)).as("%s", time).isEqualTo(fresh.nearest(G01, time));
      assertThat(store.satellites()).isEqualTo(fresh.satellites());
    }
    assertThat(store.satellites()).containsExactly(G01);
  }

  @Test
  void galileoPrefersAnEphemerisWhoseReferenceTimeHasPassed() {
    Ephemeris noon = add(kepler("E01", NOON, Message.INAV, 0));
    add(kepler("E01", minutes(180), Message.INAV, 0));

    assertThat(store.select(E01, minutes(150))).isEqualTo(noon);
  }

  @Test
  void galileoPrefersInavUnlessFnavIsUnhealthy() {
    add(kepler("E01", NOON, Message.FNAV, 0));
    Ephemeris inav = add(kepler("E01", NOON, Message.INAV, 0));
    assertThat(store.add(kepler("E01", NOON, Message.FNAV, 0))).isFalse();
    assertThat(store.all()).containsExactly(inav);

    add(kepler("E01", NOON, Message.FNAV, 0b11_0000));
    store.add(inav);
    assertThat(store.isUnhealthy(E01, NOON)).isTrue();
  }

  @Test
  void anFnavWithoutAnAccuracyDoesNotReplaceAHealthyInav() {
    KeplerEphemeris f = kepler("E01", NOON, Message.FNAV, 0);
    add(
        new KeplerEphemeris(
            E01, Message.FNAV, NOON, f.issue(), 0, -1, f.clock(), f.elements(), f.harmonics()));
    assertThat(store.isUnhealthy(E01, NOON)).isTrue();

    Ephemeris inav = add(kepler("E01", NOON, Message.INAV, 0));
    assertThat(store.select(E01, NOON)).isEqualTo(inav);
  }

  @Test
  void anOlderHealthyEphemerisDoesNotHideAWarning() {
    add(kepler("G01", NOON));
    Ephemeris warning = add(kepler("G01", minutes(120), Message.LEGACY, 63));

    assertThat(store.select(G01, minutes(90))).isNull();
    assertThat(store.nearest(G01, minutes(90))).isEqualTo(warning);
    assertThat(store.isUnhealthy(G01, minutes(90))).isTrue();
    assertThat(store.isUnhealthy(E01, minutes(90))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "G01,1,true", "C06,1,true", "I02,2,true", "E01,1,true", "J02,1,false", "J02,16,false",
    "J02,17,true", "J02,32,true", "J02,8,true", "S31,0,false", "S31,31,false", "S31,6,false",
    "S31,1,true", "S31,63,true"
  })
  void readsEachSystemsHealthBits(String name, int bits, boolean unhealthy) {
    add(name.startsWith("S") ? sbas(42_164e3, bits) : kepler(name, NOON, Message.LEGACY, bits));

    assertThat(store.isUnhealthy(Satellite.parse(name), NOON)).isEqualTo(unhealthy);
  }

  @Test
  void refusesARepeatAndAnImplausibleOrbit() {
    add(kepler("G01", NOON));

    assertThat(store.add(kepler("G01", NOON))).isFalse();
    assertThat(store.add(sbas(0, 0))).isFalse();
    assertThat(store.add(sbas(Double.NaN, 0))).isFalse();
    assertThat(store.add(kepler("R01", NOON))).isFalse();
    assertThat(store.satellites()).containsExactly(G01);
  }

  @Test
  void pruningKeepsJustWhatCanStillBeSelected() {
    add(kepler("G01", minutes(-120)));
    add(kepler("G02", minutes(-180)));
    Ephemeris current = add(kepler("G01", NOON));
    Ephemeris coming = add(kepler("G01", minutes(120)));

    store.prune(NOON);

    assertThat(store.all()).containsExactly(current, coming);
  }

  @Test
  void wronglyDatedRecordsNeitherBlockNorFillTheStore() {
    for (int day = 1; day <= 200; day++) {
      for (int number = 1; number <= Satellite.MAX_NUMBER; number++) {
        store.add(kepler(Satellite.of(GnssSystem.GPS, number).toString(), minutes(1440 * day)));
      }
    }
    Ephemeris good = add(kepler("G01", NOON));
    Ephemeris newcomer = add(kepler("E01", NOON));
    add(kepler("G01", minutes(120)));

    assertThat(store.all().size()).isLessThanOrEqualTo(EphemerisStore.MAX_TOTAL + 1);
    assertThat(store.select(G01, NOON)).isEqualTo(good);
    assertThat(store.select(E01, NOON)).isEqualTo(newcomer);
  }

  private Ephemeris add(Ephemeris ephemeris) {
    assertThat(store.add(ephemeris)).isTrue();
    return ephemeris;
  }

  private static GpsTime minutes(int afterNoon) {
    return NOON.plusSeconds(60.0 * afterNoon);
  }

  private static Ephemeris sbas(double radiusMeters, int health) {
    Vector3 position = new Vector3(radiusMeters, 0, 0);
    return new StateVectorEphemeris(
        Satellite.parse("S31"), NOON, 1, health, 0, position, Vector3.ZERO, Vector3.ZERO, 0, 0);
  }
}
