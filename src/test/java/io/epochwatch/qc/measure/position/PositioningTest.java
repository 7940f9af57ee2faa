package io.epochwatch.qc.measure.position;

import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;
import static io.epochwatch.orbit.SampleOrbits.NOON;
import static io.epochwatch.orbit.SampleOrbits.PLACE;
import static io.epochwatch.orbit.SampleOrbits.observe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.SampleOrbits;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.Fix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PositioningTest {
  private final SatelliteGeometry geometry = new SatelliteGeometry();
  private Positioning positioning = new Positioning();
  private final Random random = new Random(1);

  @BeforeEach
  void loadOrbits() {
    SampleOrbits.gps().forEach(geometry::add);
  }

  @ParameterizedTest
  @CsvSource({"48,11,500", "-90,0,2800", "0,180,-30", "-33,-70,11000"})
  void findsAnyPlaceFromNothing(double latitude, double longitude, double height) {
    Vector3 place = Geodetic.ofDegrees(latitude, longitude, height).toEcef();

    Fix fix = positioning.update(observe(NOON, place, s -> 0), geometry).get(0);

    assertThat(fix.position().minus(place).length()).isLessThan(0.05);
    assertThat(fix.clockMeters())
        .isCloseTo(SampleOrbits.RECEIVER_CLOCK_SECONDS * SPEED_OF_LIGHT, within(0.05));
    assertThat(fix.excluded()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {60, -1_000, 299_792.458, 2e6, -6e6, -2e7, 3e8})
  void rejectsAWrongCodeOnAnySatellite(double errorMeters) {
    Epoch clean = observe(NOON, PLACE, s -> 0);
    for (int slot = 0; slot < clean.satelliteCount(); slot++) {
      Satellite bad = clean.satellite(slot);
      Epoch epoch = observe(NOON, PLACE, s -> s == bad ? errorMeters : 0);

      Fix fix = new Positioning().update(epoch, geometry).get(0);

      assertThat(fix.excluded()).containsExactly(bad);
      assertThat(fix.used()).isEqualTo(clean.satelliteCount() - 1);
      assertThat(fix.position().minus(PLACE).length()).isLessThan(0.05);
    }
  }

  @Test
  void givesNoFixFromJunk() {
    for (int i = 0; i < 200; i++) {
      Epoch junk = observe(NOON.plusSeconds(10.0 * i), PLACE, s -> 1e5 * random.nextGaussian());
      assertThat(positioning.update(junk, geometry)).isEmpty();
    }
    assertThat(positioning.working()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"1,0,61,11", "30,0,21,3", "30,120,21,6", "1,5,121,121"})
  void makesFixesAtTheScheduledTimes(int interval, int chosenStep, int together, int ofGps) {
    positioning = new Positioning(chosenStep);
    List<Fix> fixes = new ArrayList<>(update(3, PLACE));
    for (int second = Math.max(interval, 4); second <= 600; second += interval) {
      fixes.addAll(update(second - 0.004, PLACE));
    }

    assertThat(fixes).filteredOn(Fix::isAllSystems).hasSize(together);
    assertThat(fixes).hasSize(together + ofGps);
  }

  @Test
  void keepsAConfirmedDeclaredPositionDespiteOneBadFix() {
    Vector3 declared = PLACE.plus(new Vector3(2, -1, 2));
    positioning.declare(declared);
    for (int i = 0; i < 100; i++) {
      update(10 * i, i == 50 ? PLACE.plus(new Vector3(5_000, 0, 0)) : PLACE);
      assertThat(positioning.working()).isEqualTo(declared);
      assertThat(positioning.isMoving()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 1e6, Double.NaN})
  void replacesAWrongDeclaredPositionAtOnceAndThenHoldsStill(double errorMeters) {
    positioning.declare(PLACE.plus(new Vector3(0, errorMeters, 0)));
    Set<Vector3> positions = new HashSet<>();
    for (int i = 0; i < 300; i++) {
      update(10 * i, PLACE);
      positions.add(working());
    }

    assertThat(positions).hasSizeLessThan(4).allMatch(p -> p.minus(PLACE).length() < 5);
  }

  @Test
  void takesZerosForNoPositionAndReturnsToACorrectedOne() {
    positioning.declare(Vector3.ZERO);
    assertThat(positioning.working()).isNull();
    positioning.declare(PLACE.plus(new Vector3(100, 0, 0)));
    update(0, PLACE);
    assertThat(positioning.contradictsDeclared()).isTrue();

    positioning.declare(PLACE);

    assertThat(positioning.working()).isEqualTo(PLACE);
    assertThat(positioning.contradictsDeclared()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 30, 250})
  void followsAMovingReceiverUntilItStops(double metersPerSecond) {
    positioning.declare(PLACE);
    for (int second = 0; second <= 400; second += 10) {
      Vector3 place = PLACE.plus(new Vector3(0, metersPerSecond * Math.min(second, 300), 0));
      update(second, place);
      if (second >= 40) {
        assertThat(positioning.isMoving()).as("at %d s", second).isEqualTo(second < 330);
        assertThat(working().minus(place).length()).isLessThan(6);
      }
    }
  }

  @Test
  void followsAnAntennaThatWasCarriedElsewhere() {
    Vector3 elsewhere = PLACE.plus(new Vector3(0, 80, 0));
    positioning.declare(PLACE);
    for (int i = 0; i < 103; i++) {
      update(10 * i, i < 100 ? PLACE : elsewhere);
      assertThat(positioning.isMoving()).isFalse();
    }

    assertThat(working().minus(elsewhere).length()).isLessThan(5);
  }

  private List<Fix> update(double second, Vector3 place) {
    Epoch epoch = observe(NOON.plusSeconds(second), place, s -> 0.7 * random.nextGaussian());
    return positioning.update(epoch, geometry);
  }

  private Vector3 working() {
    return Objects.requireNonNull(positioning.working());
  }
}
