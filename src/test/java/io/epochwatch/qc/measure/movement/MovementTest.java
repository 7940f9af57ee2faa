package io.epochwatch.qc.measure.movement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.measure.slip.Recording;
import io.epochwatch.qc.measure.slip.Simulation;
import io.epochwatch.qc.measure.slip.SlipDetector;
import io.epochwatch.qc.state.State;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests movement detection on simulated data. {@link RealMovementTest} uses real receivers' noise.
 */
class MovementTest {
  @Test
  void aStepIsOneDisplacement() {
    double worst = 0;
    for (int seed = 1; seed <= 10; seed++) {
      Enu step =
          seed % 3 == 0
              ? new Enu(0, 0, 0.1)
              : new Enu(0.1 * Math.sin(seed), 0.1 * Math.cos(seed), 0);
      Scenario scenario = Simulation.healthy(seed).with(Fault.at(40, new Effect.AntennaStep(step)));
      Displacement found = only(Simulation.of(scenario, 60).findings());
      assertThat(found.time()).isEqualTo(scenario.timeOf(40));
      worst = Math.max(worst, found.offset().minus(step).length());
    }
    System.out.printf("worst error of ten steps of 10 cm: %.4f m%n", worst);
    assertThat(worst).isLessThan(0.005);
  }

  @ParameterizedTest
  @CsvSource({"0.4, 10, 3.4", "1, 10, 3.4", "1, 60, 0.3", "1, 240, 0.9", "30, 300, 2"})
  void aSlideIsOneDisplacementAndNoSlip(double interval, double seconds, double meters) {
    int before = interval < 1 ? 200 : 300;
    double from = before * interval;
    Enu velocity = new Enu(0.6 * meters / seconds, -0.8 * meters / seconds, 0);
    Scenario scenario =
        Simulation.healthy(2)
            .every(interval)
            .with(new Fault(from, from + seconds, new Effect.Motion(velocity)));
    int after = (int) (seconds / interval) + (interval > 1 ? 20 : 300);
    Displacement found = only(Simulation.of(scenario, before + after).findings());

    assertThat(found.offset().east()).isCloseTo(0.6 * meters, within(0.15 * meters));
    assertThat(found.offset().north()).isCloseTo(-0.8 * meters, within(0.15 * meters));
    assertThat(found.time().secondsSince(scenario.start())).isCloseTo(from, within(seconds / 2));
  }

  @Test
  void anEarthquakeIsReportedAsItsPermanentDisplacement() {
    Scenario scenario =
        Simulation.healthy(3)
            .with(
                new Fault(300, 340, new Effect.Shaking(new Enu(0.2, 0.1, 0), 8)),
                new Fault(300, 340, new Effect.Motion(new Enu(0.005, 0, 0))));
    Enu offset = only(Simulation.of(scenario, 420).findings()).offset();
    assertThat(offset.minus(new Enu(0.2, 0, 0)).length()).isLessThan(0.04);
  }

  @Test
  void anOffsetOfOneEpochIsNoMovement() {
    Scenario scenario =
        Simulation.healthy(3)
            .with(
                Fault.at(40, new Effect.AntennaStep(new Enu(0.3, 0, 0))),
                Fault.at(41, new Effect.AntennaStep(new Enu(-0.3, 0, 0))));
    SlipDetector detector = new SlipDetector();
    double[] farthest = {0};
    Simulation.of(scenario, 60)
        .recording()
        .replay(
            (epoch, sky) -> {
              var movement = detector.check(epoch, sky).movement();
              farthest[0] = Math.max(farthest[0], movement == null ? 0 : movement.farthestMeters());
            });
    assertThat(farthest[0]).isLessThan(0.02);
  }

  /** Every pair of a sky of GPS alone, stepping at once and in opposite senses. */
  @ParameterizedTest
  @ValueSource(doubles = {0.15, 1})
  void clockStepsOfAnyTwoSatellitesAreNoMovement(double meters) {
    Recording gps = gps(Simulation.of(Simulation.healthy(4).every(30), 50).recording());
    Epoch last = gps.epochs().get(49);
    assertThat(last.satelliteCount()).isGreaterThanOrEqualTo(7);
    for (int a = 0; a < last.satelliteCount(); a++) {
      for (int b = 0; b < a; b++) {
        int first = a;
        int second = b;
        Recording stepped =
            gps.edit(
                row -> {
                  int slot = row.epoch < 40 ? -1 : last.slotOf(row.satellite);
                  row.addMeters(slot == first ? meters : slot == second ? -meters : 0);
                });
        assertThat(stepped.findings(Displacement.class)).as("%d and %d", a, b).isEmpty();
      }
    }
  }

  @Test
  void aDriftingSatelliteClockTreesAndAStormAreNoMovement() {
    Scenario slow = Simulation.healthy(5).every(30);
    Effect runaway =
        new Effect.SatelliteClockDrift(Simulation.of(slow, 100).steady(GnssSystem.GPS), 0.05);
    for (Scenario scenario :
        List.of(
            slow.with(new Fault(1500, 9000, runaway)),
            slow.obstructed(),
            slow.with(new Fault(1500, 9000, new Effect.Scintillation(3))))) {
      Recording recording = Simulation.of(scenario, 300).recording();
      assertThat(recording.findings(Displacement.class)).isEmpty();
      assertThat(gps(recording).findings(Displacement.class)).isEmpty();
    }
  }

  @Test
  void aRestoredDetectorMeasuresTheSameSlideInFastData() {
    Scenario scenario =
        Simulation.healthy(6)
            .every(0.5)
            .with(new Fault(60, 80, new Effect.Motion(new Enu(0.03, 0, 0))));
    Recording recording = gps(Simulation.of(scenario, 300).recording());
    SlipDetector steady = new SlipDetector();
    byte[][] snapshot = {State.save(steady::transfer)};
    GpsTime[] seenMoving = {null};
    recording.replay(
        (epoch, sky) -> {
          SlipDetector restored = new SlipDetector();
          State.restore(snapshot[0], restored::transfer);
          var movement = steady.check(epoch, sky).movement();
          assertThat(restored.check(epoch, sky).movement()).isEqualTo(movement);
          seenMoving[0] = movement == null ? seenMoving[0] : epoch.time();
          snapshot[0] = State.save(restored::transfer);
        });
    assertThat(seenMoving[0]).isNotNull();
    assertThat(snapshot[0]).isEqualTo(State.save(steady::transfer));
  }

  private static Recording gps(Recording recording) {
    return recording.edit(row -> row.dropped = row.satellite.system() != GnssSystem.GPS);
  }

  private static Displacement only(List<Finding> findings) {
    assertThat(findings).singleElement().isInstanceOf(Displacement.class);
    return (Displacement) findings.get(0);
  }
}
