package io.epochwatch.qc.health;

import static io.epochwatch.qc.health.SimulatedRuns.GPS;
import static io.epochwatch.qc.health.SimulatedRuns.HOUR;
import static io.epochwatch.qc.health.SimulatedRuns.SLOW;
import static io.epochwatch.qc.health.SimulatedRuns.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.SimulatedStation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Tests that permanent obstacles are learnt into the sky baseline, while new obstructions and slow
 * fades are reported.
 */
class SkyBaselineTest {
  private static final double ONSET = 25 * HOUR;

  /** Two and a half days of a healthy GPS station, simulated once. */
  private static final List<StationRecord> RECORDS = new ArrayList<>();

  private static final Map<GpsTime, Sky> SKIES = new HashMap<>();

  /** By how many decibels a satellite is weaker; it is gone if that is infinite. */
  private interface Loss {
    double decibels(Satellite satellite, double azimuthDegrees, double elevationDegrees);
  }

  @BeforeAll
  static void simulate() {
    new SimulatedStation(SLOW)
        .run(
            ONSET + 30 * HOUR,
            record -> RECORDS.add(record instanceof Epoch epoch ? GPS.apply(epoch) : record));
    RECORDS.removeIf(
        record ->
            record instanceof Ephemeris orbit && orbit.satellite().system() != GnssSystem.GPS);
    StationEngine engine =
        new StationEngine("TEST", EngineOptions.of(EngineOptions.Scope.MEASUREMENTS), event -> {});
    engine.observe(checked -> SKIES.put(checked.epoch().time(), checked.sky()));
    RECORDS.forEach(engine::accept);
  }

  private static Run replay(
      double seconds, UnaryOperator<Epoch> change, Predicate<StationRecord> kept) {
    Run run = new Run();
    RECORDS.stream()
        .takeWhile(
            record -> !(record instanceof Epoch epoch && SimulatedRuns.secondsOf(epoch) > seconds))
        .filter(kept)
        .forEach(
            record -> run.accept(record instanceof Epoch epoch ? change.apply(epoch) : record));
    return run;
  }

  private static Run replay(double seconds, UnaryOperator<Epoch> change) {
    return replay(seconds, change, record -> true);
  }

  private static Loss wall(double middleDegrees) {
    return (satellite, azimuth, elevation) ->
        Math.abs(Math.IEEEremainder(azimuth - middleDegrees, 360)) > 30 || elevation > 45
            ? 0
            : elevation > 22 ? 10 : Double.POSITIVE_INFINITY;
  }

  private static UnaryOperator<Epoch> between(double fromSeconds, double toSeconds, Loss loss) {
    return epoch -> {
      if (SimulatedRuns.secondsOf(epoch) < fromSeconds
          || SimulatedRuns.secondsOf(epoch) >= toSeconds) {
        return epoch;
      }
      Sky sky = SKIES.get(epoch.time());
      ToDoubleFunction<Satellite> lossDb =
          satellite -> {
            int slot = epoch.slotOf(satellite);
            return loss.decibels(satellite, sky.azimuthDegrees(slot), sky.elevationDegrees(slot));
          };
      Epoch rest =
          SimulatedRuns.keeping(
                  (satellite, signal) -> Double.isFinite(lossDb.applyAsDouble(satellite)))
              .apply(epoch);
      return Cn0Loss.of(rest, (satellite, signal) -> lossDb.applyAsDouble(satellite));
    };
  }

  @Test
  void aNewWallIsReportedOnceWithItsDirectionAndClearsWhenRemoved() {
    Run run = replay(ONSET + 30 * HOUR, between(ONSET, ONSET + 12 * HOUR, wall(135)));

    assertThat(run.findings(HealthChange.class))
        .extracting(HealthChange::state)
        .containsExactly(HealthState.OK, HealthState.DEGRADED, HealthState.OK);
    Problem problem = SimulatedRuns.firstProblems(run).get(0);
    assertThat(problem.cause()).isEqualTo(Cause.OBSTRUCTION);
    assertThat(problem.azimuthDegrees()).isCloseTo(135, within(23));
    assertThat(problem.text()).startsWith("New obstruction to the south-east (azimuth ");
  }

  @Test
  void aWallIsFoundWithoutCn0AndOutlivesASnapshot() {
    UnaryOperator<Epoch> east =
        between(
            ONSET,
            99 * HOUR,
            (satellite, azimuth, elevation) ->
                Math.abs(azimuth - 90) < 40 && elevation < 45 ? Double.POSITIVE_INFINITY : 0);
    Run run = replay(ONSET + 12 * HOUR, epoch -> east.apply(epoch).withoutCn0Above(0));

    assertThat(run.causes()).contains(Cause.OBSTRUCTION);
    StationEngine restored = StationEngine.restore("TEST", run.engine().snapshot(), event -> {});
    assertThat(restored.status().health().problems())
        .filteredOn(problem -> problem.cause().equals("obstruction"))
        .singleElement()
        .satisfies(problem -> assertThat(problem.text()).contains("to the east ", "were lost"));
    assertThat(restored.skyPicture()).isEqualTo(run.engine().skyPicture());
    assertThat(restored.skyPicture().cells()).anyMatch(SkyMap.Patch::obstructed);
  }

  @Test
  void aPermanentWallIsNormalAndShowsInTheSkyMap() {
    Run run = replay(36 * HOUR, between(0, 99 * HOUR, wall(135)));

    assertThat(run.alarms()).isEmpty();
    assertThat(run.engine().skyPicture().cells())
        .filteredOn(cell -> cell.elevationFrom() == 30 && cell.cn0OffsetDb() != null)
        .filteredOn(cell -> cell.azimuthFrom() >= 105 && cell.azimuthTo() <= 165)
        .isNotEmpty()
        .allSatisfy(cell -> assertThat(cell.cn0OffsetDb()).isLessThan(-4));
  }

  @Test
  void aLowCostReceiverAmongTreesIsQuietUntilItIsJammed() {
    Fault jam = new Fault(6 * HOUR, 99 * HOUR, Effect.Interference.onL1(10));

    Run run = run(SLOW.obstructed().with(jam), 6 * HOUR + 180);

    assertThat(run.causes()).containsExactly(Cause.CN0_DROP_BAND);
    assertThat(run.alarms().get(0).time().secondsSince(SLOW.start())).isGreaterThan(6 * HOUR);
  }

  @Test
  void aMaskThatIsRaisedAllAroundIsNoObstruction() {
    Loss mask = (satellite, azimuth, elevation) -> elevation < 20 ? Double.POSITIVE_INFINITY : 0;

    Run run = replay(ONSET + 12 * HOUR, between(ONSET, 99 * HOUR, mask));

    assertThat(run.causes()).doesNotContain(Cause.OBSTRUCTION);
  }

  @Test
  void satellitesThatWeakenOrGoForADayAreNotTheStationsFault() {
    Loss two =
        (satellite, azimuth, elevation) ->
            satellite.number() == 5 ? 10 : satellite.number() == 12 ? Double.POSITIVE_INFINITY : 0;

    assertThat(replay(ONSET + 24 * HOUR, between(ONSET, 99 * HOUR, two)).alarms()).isEmpty();
  }

  @Test
  void aSatelliteWithADriftingClockIsNotTheStationsFault() {
    Satellite highest =
        run(SLOW, 2 * HOUR, GPS).engine().status().satellites().stream()
            .max(Comparator.comparing(SatelliteStatus::elevationDegrees))
            .map(satellite -> Satellite.parse(satellite.satellite()))
            .orElseThrow();
    Fault drift = new Fault(2 * HOUR, 9 * HOUR, new Effect.SatelliteClockDrift(highest, 0.05));

    assertThat(run(SLOW.with(drift), 3 * HOUR, GPS).alarms()).isEmpty();
  }

  @Test
  void aFadeOverHoursIsReportedOnceAndNeverLearnt() {
    Run run = replay(30 * HOUR, epoch -> slowFade(epoch, 6 * HOUR, 6));

    assertThat(run.alarms()).hasSize(1);
    assertThat(SimulatedRuns.firstProblems(run))
        .singleElement()
        .extracting(Problem::text)
        .asString()
        .matches("C/N0 has faded by [45] dB over [2-5] h on all bands and satellites");
    assertThat(run.engine().status().health().state()).isEqualTo("degraded");
  }

  @Test
  void aSlowFadeIsFoundWithoutOrbits() {
    Run run =
        replay(
            22 * HOUR,
            epoch -> slowFade(epoch, 14 * HOUR, 8),
            record -> !(record instanceof Ephemeris));

    assertThat(SimulatedRuns.firstProblems(run))
        .extracting(Problem::cause)
        .containsExactly(Cause.CN0_DROP_ALL);
  }

  @Test
  void aFadeOfOneBandOverHoursNamesTheBand() {
    Run run =
        replay(
            13 * HOUR,
            epoch ->
                Cn0Loss.of(
                    epoch,
                    signal ->
                        RadioBand.of(signal) == RadioBand.L1 ? lossDb(epoch, 6 * HOUR, 6) : 0));

    assertThat(SimulatedRuns.firstProblems(run))
        .singleElement()
        .extracting(Problem::text)
        .asString()
        .startsWith("L1 C/N0 has faded by ");
  }

  private static Epoch slowFade(Epoch epoch, double fromSeconds, double mostDb) {
    return Cn0Loss.of(epoch, signal -> lossDb(epoch, fromSeconds, mostDb));
  }

  /** Grows for six hours. */
  private static double lossDb(Epoch epoch, double fromSeconds, double mostDb) {
    return mostDb
        * Math.max(0, Math.min(1, (SimulatedRuns.secondsOf(epoch) - fromSeconds) / (6 * HOUR)));
  }
}
