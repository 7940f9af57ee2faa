package io.epochwatch.qc.health;

import static io.epochwatch.qc.health.SimulatedRuns.FAST;
import static io.epochwatch.qc.health.SimulatedRuns.HOUR;
import static io.epochwatch.qc.health.SimulatedRuns.SLOW;
import static io.epochwatch.qc.health.SimulatedRuns.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.Limit;
import io.epochwatch.station.StationSettings;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests what the health checks learn as a station's baseline, and that they never learn a fault.
 */
class BaselineLearningTest {
  private static List<HealthState> states(Run run) {
    return run.findings(HealthChange.class).stream().map(HealthChange::state).toList();
  }

  static List<Effect> lastingFaults() {
    return List.of(
        Effect.Interference.onL1(6),
        new Effect.SystemLost(GnssSystem.BEIDOU),
        new Effect.RandomSlips(0.1),
        new Effect.Reflections(2));
  }

  @ParameterizedTest
  @MethodSource("lastingFaults")
  void aFaultThatLastsADayIsNotLearnt(Effect effect) {
    Run run = run(SLOW.with(new Fault(HOUR, 25 * HOUR, effect)), 26 * HOUR);

    assertThat(states(run)).containsExactly(HealthState.OK, HealthState.DEGRADED, HealthState.OK);
    assertThat(run.findings(HealthChange.class).get(2).time())
        .isGreaterThan(Wire.START.plusSeconds(25 * HOUR));
  }

  @Test
  void aLastingFaultIsNotLearntWithoutOrbits() {
    Run run =
        run(
            SLOW.withoutEphemerides()
                .with(new Fault(HOUR, 99 * HOUR, Effect.Interference.onAllBands(6))),
            25 * HOUR);

    assertThat(states(run)).containsExactly(HealthState.OK, HealthState.DEGRADED);
  }

  @Test
  void snowThatBuildsUpForHoursIsFound() {
    Scenario snowy = SLOW;
    for (int step = 0; step < 24; step++) {
      snowy =
          snowy.with(
              new Fault(4 * HOUR + 450 * step, 99 * HOUR, Effect.Interference.onAllBands(0.25)));
    }

    Run run = run(snowy, 8 * HOUR);

    assertThat(run.alarms())
        .last()
        .extracting(change -> change.problems().get(0).cause())
        .isEqualTo(Cause.CN0_DROP_ALL);
    assertThat(states(run)).containsOnlyOnce(HealthState.OK);
  }

  @Test
  void anAcceptedFaultIsTheNewNormalAndAFurtherOneIsFound() {
    Run run = new Run();
    SimulatedStation station =
        new SimulatedStation(
            FAST.with(
                new Fault(100, HOUR, Effect.Interference.onL1(6)),
                new Fault(100, HOUR, new Effect.AntennaChange("OTHER")),
                new Fault(100, HOUR, new Effect.SystemLost(GnssSystem.GLONASS)),
                new Fault(400, HOUR, Effect.Interference.onL1(6))));
    station.run(200, run);
    assertThat(run.engine().status().health().problems()).hasSize(3);

    run.accept(new AcceptNormal());
    station.run(200, run);
    assertThat(states(run)).endsWith(HealthState.WARMING_UP, HealthState.OK);

    station.run(30, run);
    assertThat(run.engine().status().health().problems())
        .singleElement()
        .extracting(problem -> problem.cause())
        .isEqualTo("cn0_drop_band");
  }

  @ParameterizedTest
  @CsvSource({"6, 9, 0", "3, 4, 0", "3, 2, 1"})
  void aStationsConfiguredLimitApplies(double dropDb, double limitDb, int alarms) {
    Run run = new Run();
    run.accept(
        new StationSettings(
            5, null, Map.of(Limit.CN0_DROP_DB, limitDb), LeapSeconds.BUILT_IN, true));

    new SimulatedStation(FAST.with(new Fault(100, HOUR, Effect.Interference.onL1(dropDb))))
        .run(160, run);

    assertThat(run.alarms()).hasSize(alarms);
  }

  @Test
  void gpsFlexPowerIsNoAlarm() {
    Run run = new Run();
    SimulatedStation station = new SimulatedStation(FAST);
    station.run(100, run);

    station.run(
        200,
        record ->
            run.accept(
                record instanceof Epoch epoch
                    ? Cn0Loss.of(
                        epoch,
                        signal ->
                            signal.system() != GnssSystem.GPS
                                ? 0
                                : signal.attribute() == 'W' ? 10 : signal.band() == 1 ? 2.5 : 0)
                    : record));

    assertThat(states(run)).containsExactly(HealthState.OK);
  }

  @Test
  void aMovedAntennaIsReportedUntilItIsBack() {
    Run run =
        run(
            FAST.with(
                Fault.at(100, new Effect.AntennaStep(new Enu(0.12, -0.09, 0))),
                Fault.at(200, new Effect.AntennaStep(new Enu(-0.12, 0.09, 0)))),
            230);

    assertThat(states(run)).containsExactly(HealthState.OK, HealthState.DEGRADED, HealthState.OK);
    assertThat(run.alarms().get(0).problems())
        .singleElement()
        .extracting(problem -> problem.text())
        .asString()
        .matches("The antenna has moved 1[456] cm.*");
  }

  @Test
  void aPositionFarFromItsNormalIsReported() {
    Run run =
        run(
            FAST.with(
                Fault.outage(150, 900), Fault.at(300, new Effect.AntennaStep(new Enu(60, 0, 0)))),
            1100);

    assertThat(run.causes()).containsExactly(Cause.POSITION_SHIFT);
    assertThat(run.engine().status().health().problems().get(0).text())
        .matches(".*the code position is (58|59|60|61|62) m from.*");
  }

  @Test
  void losingEveryOtherEpochIsReportedThoughItLooksLikeANewRate() {
    Run run = new Run();
    SimulatedStation station = new SimulatedStation(FAST);
    station.run(100, run);

    station.run(
        60,
        record -> {
          if (!(record instanceof Epoch epoch) || Math.round(epoch.time().secondOfDay()) % 2 == 0) {
            run.accept(record);
          }
        });
    assertThat(run.alarms())
        .singleElement()
        .extracting(change -> change.problems().get(0).text())
        .asString()
        .startsWith("Epochs come every 2 s, normally every 1 s");

    station.run(30, run);
    assertThat(states(run)).endsWith(HealthState.OK);
  }

  @Test
  void briefDisturbancesRaiseNoAlarm() {
    Run run = new Run();
    Scenario bumpy =
        FAST.with(
            Fault.outage(100, 106),
            Fault.at(130, new Effect.ClockReset(1, true, true)),
            new Fault(160, 166, Effect.Interference.onL1(10)),
            new Fault(200, 215, new Effect.SystemLost(GnssSystem.GPS)),
            new Fault(240, 243, new Effect.Delay(8)),
            new Fault(270, 271, new Effect.RandomSlips(1)),
            new Fault(320, 420, new Effect.RandomSlips(0.3, 0, 12)),
            Fault.at(430, new Effect.SatelliteClockJump(Satellite.parse("G05"), 30)));

    new Wire(bumpy, run).runTo(500);

    assertThat(run.alarms()).isEmpty();
    assertThat(states(run)).containsExactly(HealthState.OK);
  }

  @Test
  void anIntermittentJammerIsSoonReportedAsOneFault() {
    Scenario pulsed = FAST;
    for (int pulse = 0; pulse < 8; pulse++) {
      pulsed =
          pulsed.with(new Fault(100 + 70 * pulse, 130 + 70 * pulse, Effect.Interference.onL1(8)));
    }

    Run run = run(pulsed, 720);

    assertThat(run.alarms()).hasSize(2);
    assertThat(states(run)).endsWith(HealthState.OK);
  }

  @ParameterizedTest
  @CsvSource({"3, 3600, 2, true", "3, 3600, 4, false", "2, 3600, 1, false", "3, 600, 1, false"})
  void aProblemRecursFromItsThirdEpisodeUntilItHasStayedAway(
      int episodes, int everySeconds, int quietHours, boolean recurs) {
    Scenario bursts = SLOW.withoutEphemerides();
    for (int episode = 1; episode <= episodes; episode++) {
      double from = episode * everySeconds;
      bursts = bursts.with(new Fault(from, from + 120, Effect.Interference.onL1(8)));
    }
    Run run = run(bursts, episodes * everySeconds + quietHours * HOUR, SimulatedRuns.GPS);
    assertThat(run.alarms()).hasSize(episodes);
    assertThat(run.engine().status().health().recurring() != null).isEqualTo(recurs);
  }

  @Test
  void aHealthyDayAtThirtySecondsStaysOk() {
    assertThat(states(run(SLOW, 24 * HOUR))).containsExactly(HealthState.OK);
  }

  /** Every fourth station has no orbits. */
  @Tag("long")
  @ParameterizedTest
  @MethodSource("twentySeeds")
  void aHealthyDayAtOneHertzStaysOk(int seed) {
    Scenario day = Scenario.healthy(seed, Wire.START.plusSeconds(seed * 25 * HOUR));

    assertThat(
            run(seed % 4 == 0 ? day.withoutEphemerides() : day, 24 * HOUR)
                .findings(HealthChange.class))
        .singleElement()
        .extracting(HealthChange::state)
        .isEqualTo(HealthState.OK);
  }

  static IntStream twentySeeds() {
    return IntStream.rangeClosed(101, 120);
  }
}
