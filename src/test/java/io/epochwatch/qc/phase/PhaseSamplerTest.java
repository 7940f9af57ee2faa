package io.epochwatch.qc.phase;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Physics;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.PhaseCentre;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks what a station's phase snapshots say after its antenna has got another calibration. */
class PhaseSamplerTest {
  private static final double FIRST_HEIGHT_METERS = 0.09;

  @Test
  void aRepeatedCalibrationChangesNothing() {
    PhaseSnapshot next = snapshotAfter(FIRST_HEIGHT_METERS);

    assertThat(oldestArcWindows(next)).isEqualTo(3);
    assertThat(next.setup().movedWindow()).isZero();
  }

  @Test
  void aSlightlyDifferentCalibrationEndsTheArcsAndKeepsTheBaselines() {
    PhaseSnapshot next = snapshotAfter(FIRST_HEIGHT_METERS + 0.002);

    assertThat(oldestArcWindows(next)).isZero();
    assertThat(next.setup().movedWindow()).isZero();
  }

  @Test
  void aCalibrationThatDiffersByCentimetresRestartsTheBaselines() {
    PhaseSnapshot next = snapshotAfter(FIRST_HEIGHT_METERS + 0.05);

    assertThat(oldestArcWindows(next)).isZero();
    assertThat(next.setup().movedWindow()).isEqualTo(next.window());
    assertThat(next.content()).isEqualTo(Content.USABLE);
  }

  /** The fourth snapshot of a station that gets a second calibration after its third. */
  private static PhaseSnapshot snapshotAfter(double heightMeters) {
    StationEngine engine = new StationEngine("any", event -> {});
    engine.accept(model(FIRST_HEIGHT_METERS));
    List<PhaseSnapshot> snapshots = new ArrayList<>();
    new SimulatedStation(Scenario.healthy(1, Simulated.START).every(30))
        .run(
            5 * PhaseSnapshot.WINDOW_SECONDS,
            record -> {
              engine.accept(record);
              PhaseSnapshot snapshot = engine.phaseSnapshot();
              if (snapshot != null && snapshot.content() == Content.USABLE) {
                snapshots.add(snapshot);
                if (snapshots.size() == 3) {
                  engine.accept(model(heightMeters));
                }
              }
            });
    return snapshots.get(3);
  }

  private static AntennaModel model(double heightMeters) {
    return new AntennaModel(
        "TRM59800.00     NONE",
        List.of(new PhaseCentre(Physics.L1_HZ, new Enu(0, 0, heightMeters), 0, 5, new float[19])));
  }

  private static int oldestArcWindows(PhaseSnapshot snapshot) {
    return snapshot.satellites().stream()
        .flatMap(satellite -> satellite.phases().stream())
        .mapToInt(SatellitePhases.Phase::arcWindows)
        .max()
        .orElseThrow();
  }
}
