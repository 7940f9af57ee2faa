package io.epochwatch.qc.measure.geometry;

import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;
import static io.epochwatch.orbit.SampleOrbits.NOON;
import static io.epochwatch.orbit.SampleOrbits.PLACE;
import static io.epochwatch.orbit.SampleOrbits.RECEIVER_CLOCK_SECONDS;
import static io.epochwatch.orbit.SampleOrbits.kepler;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.KeplerEphemeris.Message;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.orbit.SampleOrbits;
import io.epochwatch.orbit.SatelliteState;
import io.epochwatch.orbit.Troposphere;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SatelliteGeometryTest {
  private static final LocalFrame HORIZON = new LocalFrame(PLACE);

  private final SatelliteGeometry geometry = new SatelliteGeometry();
  private final Epoch first = observe(NOON);
  private final Satellite satellite = first.satellite(0);

  @BeforeEach
  void loadOrbits() {
    SampleOrbits.gps().forEach(geometry::add);
  }

  @Test
  void theModelEqualsAnIteratedLightTimeSolution() {
    Troposphere troposphere = new Troposphere(HORIZON.geodetic());
    for (int second = -1_800; second < 1_800; second += 50) {
      Epoch epoch = observe(NOON.plusSeconds(second));
      Sky sky = geometry.at(epoch, PLACE);
      for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
        SatelliteState sent = seen(epoch.satellite(slot), epoch.time());
        Vector3 path = sent.position().minus(PLACE);
        double expected =
            path.length()
                + troposphere.delayMeters(HORIZON.elevationRadians(path))
                - sent.clockSeconds() * SPEED_OF_LIGHT;
        assertThat(sky.modelMeters(slot)).isCloseTo(expected, within(0.002));
        assertThat(sky.lineOfSight(slot).times(path.length()).minus(path).length()).isLessThan(200);
      }
    }
  }

  @Test
  void anEarlierEpochGetsItsOwnModelAlsoFromAnotherSegment() {
    Epoch earlier = observe(NOON.plusSeconds(-30));
    Sky before = geometry.at(earlier, PLACE);
    Sky now = geometry.at(first, PLACE);
    int slot = earlier.slotOf(satellite);

    assertThat(now.modelId(0)).isEqualTo(before.modelId(slot));
    assertThat(now.modelMeters(0, earlier.time(), before.codeMeters(slot)))
        .isCloseTo(before.modelMeters(slot), within(1e-4));
  }

  @Test
  void theModelIdFollowsTheEphemerisAndThePosition() {
    long original = geometry.at(first, PLACE).modelId(0);
    long moved = geometry.at(first, PLACE.plus(new Vector3(0, 0, 0.001))).modelId(0);
    Epoch later = observe(NOON.plusSeconds(60));
    geometry.add(kepler(satellite.toString(), later.time()));
    long renewed = geometry.at(later, PLACE).modelId(later.slotOf(satellite));

    assertThat(new long[] {0, original, moved, renewed}).doesNotHaveDuplicates();
  }

  @Test
  void anUnhealthySatelliteHasADirectionButNoModelAndNoPartInAFix() {
    geometry.add(kepler(satellite.toString(), NOON, Message.LEGACY, 63));

    Sky sky = geometry.at(first, PLACE);

    assertThat(sky.isUnhealthy(0)).isTrue();
    assertThat(sky.elevationDegrees(0)).isBetween(5.0, 90.0);
    assertThat(sky.modelMeters(0)).isNaN();
    assertThat(sky.modelMeters(0, NOON, sky.codeMeters(0))).isNaN();
    assertThat(geometry.pseudoranges(first)).hasSize(first.satelliteCount() - 1);
  }

  @Test
  void withoutAPositionOrAnOrbitAllIsUnknown() {
    for (Sky sky : new Sky[] {geometry.at(first, null), new SatelliteGeometry().at(first, PLACE)}) {
      assertThat(sky.hasOrbit(0)).isFalse();
      assertThat(sky.elevationDegrees(0)).isNaN();
      assertThat(sky.azimuthDegrees(0)).isNaN();
      assertThat(sky.lineOfSight(0).x()).isNaN();
      assertThat(sky.modelMeters(0)).isNaN();
    }
    assertThat(geometry.elevationDegrees(satellite, NOON)).isNaN();
  }

  @Test
  void aSatelliteWithoutCodeGetsItsTransmissionTimeFromTheOthers() {
    EpochBuilder builder = new EpochBuilder();
    builder.add(satellite, first.signal(0), Double.NaN, 1e8, Double.NaN, 45, 0);
    for (int slot = 1; slot < first.satelliteCount(); slot++) {
      builder.add(first, slot, first.firstRow(slot));
    }

    assertThat(geometry.at(builder.build(NOON, Epoch.NO_ARRIVAL), PLACE).modelMeters(0))
        .isCloseTo(geometry.at(first, PLACE).modelMeters(0), within(1e-4));
  }

  @Test
  void knowsTheElevationOfSatellitesThatAreNotObserved() {
    geometry.at(first, PLACE);
    for (int second = 0; second < 3_600; second += 70) {
      GpsTime time = NOON.plusSeconds(second);
      for (Satellite any : geometry.satellites()) {
        double exact = HORIZON.elevationRadians(seen(any, time).position().minus(PLACE));
        assertThat(geometry.elevationDegrees(any, time))
            .isCloseTo(Math.toDegrees(exact), within(0.03));
      }
    }
  }

  @Test
  void aWrongTimeTagRemovesNoEphemeris() {
    geometry.add(kepler(satellite.toString(), NOON.plusSeconds(7_200)));
    Ephemeris current = geometry.ephemeris(satellite, NOON);
    EpochBuilder builder = new EpochBuilder();
    for (int second : new int[] {0, 1, 2, 8_000, 3, 604_800, 604_801, 604_802, 605_000, 4}) {
      builder.add(first, 0, 0);
      geometry.at(builder.build(NOON.plusSeconds(second), Epoch.NO_ARRIVAL), PLACE);
    }

    assertThat(geometry.ephemeris(satellite, NOON)).isEqualTo(current);
    assertThat(geometry.satellites()).hasSameSizeAs(SampleOrbits.gps());
  }

  private SatelliteState seen(Satellite which, GpsTime tag) {
    Ephemeris ephemeris = Objects.requireNonNull(geometry.ephemeris(which, tag));
    return SampleOrbits.seenFrom(PLACE, ephemeris, tag.plusSeconds(-RECEIVER_CLOCK_SECONDS));
  }

  private static Epoch observe(GpsTime tag) {
    return SampleOrbits.observe(tag, PLACE, s -> 0);
  }
}
