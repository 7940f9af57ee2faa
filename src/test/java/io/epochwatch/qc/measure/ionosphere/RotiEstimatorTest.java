package io.epochwatch.qc.measure.ionosphere;

import static io.epochwatch.qc.health.SimulatedRuns.FAST;
import static io.epochwatch.qc.health.SimulatedRuns.GPS;
import static io.epochwatch.qc.health.SimulatedRuns.HOUR;
import static io.epochwatch.qc.health.SimulatedRuns.SLOW;
import static io.epochwatch.qc.health.SimulatedRuns.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Physics;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.IonosphereChange;
import io.epochwatch.qc.event.IonosphereChange.Level;
import io.epochwatch.qc.health.SimulatedRuns;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotiEstimatorTest {
  private static final Fault STORM = new Fault(HOUR, 2 * HOUR, new Effect.Scintillation(2));

  /** A wave of amplitude A has rates over 30 s of 4 A sin(π 30 s / period) TECU/min at most. */
  @ParameterizedTest
  @ValueSource(ints = {1, 15, 30})
  void aWaveOfTecGivesItsRotiAtAnyRate(int intervalSeconds) {
    Run run = run(FAST.every(intervalSeconds), 600, epoch -> withWave(GPS.apply(epoch), 0.3, 300));

    double peakRate = 4 * 0.3 * Math.sin(Math.PI * 30 / 300);
    assertThat(run.engine().status().rotiTecuPerMinute())
        .isCloseTo(peakRate * Math.sqrt(10 / 2.0 / 9), within(0.03));
  }

  private static Epoch withWave(Epoch epoch, double tecu, double periodSeconds) {
    double now = tecu * Math.sin(2 * Math.PI * epoch.time().secondOfDay() / periodSeconds);
    EpochBuilder delayed = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        double hz = epoch.signal(row).frequencyHz(0);
        double meters = 40.3e16 * now / (hz * hz);
        delayed.add(
            epoch.satellite(slot),
            epoch.signal(row),
            epoch.codeMeters(row) + meters,
            epoch.phaseCycles(row) - meters * hz / Physics.SPEED_OF_LIGHT,
            epoch.dopplerHz(row),
            epoch.cn0DbHz(row),
            epoch.flags(row));
      }
    }
    return delayed.build(epoch.time(), epoch.arrivalMillis());
  }

  @Test
  void aStormIsReportedOnceAndDoesNotDegradeTheStation() {
    Run run = run(SLOW.with(STORM), 3 * HOUR);

    assertThat(run.findings(IonosphereChange.class))
        .extracting(IonosphereChange::level)
        .containsExactly(Level.DISTURBED, Level.QUIET);
    assertThat(run.alarms()).isEmpty();
  }

  @Test
  void aStormDoesNotDegradeAStationAtOneHertz() {
    Run run = run(FAST.with(new Fault(300, HOUR, new Effect.Scintillation(2))), 800, GPS);

    assertThat(run.engine().status().ionosphere().level()).isEqualTo("disturbed");
    assertThat(run.alarms()).isEmpty();
  }

  @Test
  void aJammerInAStormIsFound() {
    Run run =
        run(
            SLOW.with(STORM, new Fault(1.5 * HOUR, 2 * HOUR, Effect.Interference.onL1(6))),
            1.5 * HOUR + 120);

    assertThat(run.causes()).containsExactly(Cause.CN0_DROP_BAND);
  }

  @Test
  void neitherTreesNorASlippingReceiverAreAStorm() {
    Run slipping = run(SLOW.with(new Fault(HOUR, 9 * HOUR, new Effect.RandomSlips(0.3))), 2 * HOUR);

    assertThat(slipping.findings(IonosphereChange.class)).isEmpty();
    assertThat(slipping.engine().status().health().state()).isEqualTo("degraded");
    assertThat(run(SLOW.obstructed(), 6 * HOUR, GPS).findings(IonosphereChange.class)).isEmpty();
  }

  @Test
  void rotiIsUnknownWithOneBand() {
    Run run =
        run(
            SLOW.with(STORM),
            1.5 * HOUR,
            SimulatedRuns.keeping((satellite, signal) -> signal.band() == 1));

    assertThat(run.findings(IonosphereChange.class)).isEmpty();
    assertThat(run.engine().status().ionosphere()).isNull();
  }

  @Test
  void theStormOfMay2024IsFoundInIowaAndIsNoFaultOfTheStation() {
    Run run = Run.of("days/iaal1310.24d.gz");

    assertThat(run.findings(IonosphereChange.class).get(0).time())
        .isBetween(GpsTime.parse("2024-05-10T18:30:00"), GpsTime.parse("2024-05-10T20:00:00"));
    assertThat(run.alarms()).isEmpty();
  }
}
