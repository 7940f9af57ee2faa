package io.epochwatch.qc.health.position;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.slip.Recording;
import io.epochwatch.qc.measure.slip.Simulation;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.StreamDiagnostics;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the health checks for a moved antenna and for a wrong declared position. */
class PositionSymptomsTest {
  private static final Scenario FAST = Scenario.healthy(1, Wire.START);
  private static final Scenario SLOW = FAST.every(30);

  @Test
  void aSlideIsReportedWhileItGoesOnAndEndsWhenTheAntennaIsBack() {
    Run run =
        run(
            FAST.with(
                new Fault(200, 260, new Effect.Motion(new Enu(0.01, 0, 0))),
                Fault.at(400, new Effect.AntennaStep(new Enu(-0.6, 0, 0)))),
            430);

    assertThat(run.alarms()).hasSize(1);
    assertThat(run.alarms().get(0).time().secondsSince(Wire.START)).isBetween(200.0, 230.0);
    assertThat(firstText(run)).matches("The antenna has moved \\d+ cm .* so far: the phases of .*");
    assertThat(state(run)).isEqualTo(HealthState.OK);
  }

  @Test
  void shakingWithoutALastingOffsetIsOneProblemThatClears() {
    Run run = run(FAST.with(new Fault(200, 240, new Effect.Shaking(new Enu(0.2, 0, 0), 8))), 330);
    assertThat(run.alarms()).hasSize(1);
    assertThat(run.causes()).containsExactly(Cause.POSITION_SHIFT);
    assertThat(state(run)).isEqualTo(HealthState.OK);
  }

  @Test
  void biasedCodesWithContinuousPhasesRaiseNoPositionProblem() {
    Recording healthy = Simulation.of(SLOW, 300).recording();
    Recording far = healthy.moved(epoch -> new Enu(epoch < 200 ? 0 : 60, 0, 0));
    // Combine the codes of the displaced recording with the phases of the healthy one.
    Run run =
        run(
            far.edit(
                row -> {
                  var epoch = healthy.epochs().get(row.epoch);
                  int at = epoch.rowOf(epoch.slotOf(row.satellite), row.signal);
                  row.phaseCycles = epoch.phaseCycles(at);
                }));
    assertThat(run.causes()).doesNotContain(Cause.POSITION_SHIFT, Cause.WRONG_POSITION);
  }

  @ParameterizedTest
  @CsvSource({"false, 40", "true, 200"})
  void aStreamThatComesBackFromAnotherPlaceIsAShiftUntilItIsBack(boolean obstructed, int meters) {
    Scenario swapped =
        (obstructed ? SLOW.obstructed() : SLOW)
            .with(
                Fault.outage(3000, 3300),
                Fault.at(3100, new Effect.AntennaStep(new Enu(0, meters, 0))),
                Fault.outage(12000, 12300),
                Fault.at(12100, new Effect.AntennaStep(new Enu(0, -meters, 0))));
    Run run = run(swapped, 13200);

    assertThat(run.causes()).contains(Cause.POSITION_SHIFT).doesNotContain(Cause.WRONG_POSITION);
    assertThat(problems(run)).noneMatch(problem -> problem.cause() == Cause.POSITION_SHIFT);
  }

  @ParameterizedTest
  @CsvSource({"1, 50", "30, 50", "30, 2000"})
  void aFarJumpWithUnbrokenPhasesIsOneShift(int interval, int meters) {
    Effect.Sudden jump = new Effect.AntennaStep(new Enu(meters, 0, 0));
    Run run = run(FAST.every(interval).with(Fault.at(200.0 * interval, jump)), 500.0 * interval);
    assertThat(run.causes()).containsExactly(Cause.POSITION_SHIFT);
    assertThat(state(run)).isEqualTo(HealthState.DEGRADED);
  }

  @Test
  void aWrongDeclaredPositionIsReportedInTheFirstMinutesAndEndsWhenItIsCorrected() {
    Run run = run(FAST.with(new Fault(0, 200, new Effect.WrongPosition(new Enu(60, 80, 0)))), 260);

    assertThat(run.alarms().get(0).time().secondsSince(Wire.START)).isLessThan(130);
    assertThat(firstText(run)).matches("The declared position is (99|100|101) m from .*");
    assertThat(problems(run)).extracting(Problem::cause).containsExactly(Cause.METADATA_CHANGE);
  }

  @Test
  void aDatumsDifferenceIsNoWrongPosition() {
    Effect datum = new Effect.WrongPosition(new Enu(2, 2, 1));
    assertThat(run(FAST.with(new Fault(0, 999, datum)), 200).causes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.5, below", "2, above"})
  void aPositionOffTheGroundIsImpossibleEvenWithoutOrbits(double scale, String where) {
    Run run = new Run();
    Vector3 impossible = FAST.position().times(scale);
    Simulation.of(FAST.withoutEphemerides(), 80).recording().records().stream()
        .map(r -> r instanceof StationMetadata m ? m.withPosition(impossible, Enu.ZERO) : r)
        .forEach(run);
    assertThat(firstText(run)).contains("impossible", "km " + where + " the ground");
  }

  @Test
  void aPositionThatStoppedStaysOverdueAcrossANewDecoder() {
    Run run = new Run();
    List<StreamDiagnostics> signs =
        List.of(
            new StreamDiagnostics(1, true, 80, 30, false, null, ""),
            new StreamDiagnostics(1, true, 200, 30, false, null, ""),
            new StreamDiagnostics(1, false, 0, Double.NaN, false, null, ""),
            new StreamDiagnostics(1, true, 0, Double.NaN, false, null, ""));
    SimulatedStation station = new SimulatedStation(FAST.withoutEphemerides());
    List<HealthState> states = new ArrayList<>();
    for (StreamDiagnostics sign : signs) {
      run.accept(sign);
      station.run(70, run);
      states.add(state(run));
    }
    assertThat(states)
        .containsExactly(
            HealthState.OK, HealthState.DEGRADED, HealthState.DEGRADED, HealthState.OK);
  }

  @Test
  void aRestartedReceiverGetsTimeForItsSurveyIn() {
    Run run = new Run();
    SimulatedStation station =
        new SimulatedStation(FAST.withoutEphemerides().with(Fault.outage(100, 130)));
    station.run(140, run);
    run.accept(new StreamDiagnostics(1, true, 300, 1, true, null, ""));
    station.run(60, run);
    assertThat(run.causes()).doesNotContain(Cause.WRONG_POSITION);
    station.run(600, run);
    assertThat(run.causes()).contains(Cause.WRONG_POSITION);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "position-other-continent; The declared position is 12,437 km from .*",
        "position-100m-off; The declared position is (9[7-9]|10[0-3]) m from .*",
        "position-stops; The position .* has not come for .*",
        "position-two; Two positions, 2 m apart, are sent in turn"
      })
  void aRealStreamWithABadPositionHasOneLastingProblem(String name, String text) {
    Run run =
        run(
            Recording.on(
                LocalDate.of(2018, 7, 14), SharedData.caseFile("streams/" + name + ".rtcm3")));

    assertThat(run.alarms()).hasSize(1);
    assertThat(problems(run)).extracting(Problem::cause).containsExactly(Cause.WRONG_POSITION);
    assertThat(firstText(run)).matches(text);
  }

  private static Run run(Scenario scenario, double seconds) {
    return run(Simulation.of(scenario, (int) (seconds / scenario.intervalSeconds())).recording());
  }

  private static Run run(Recording recording) {
    Run run = new Run();
    recording.records().forEach(run);
    return run;
  }

  private static String firstText(Run run) {
    return run.alarms().get(0).problems().get(0).text();
  }

  private static List<Problem> problems(Run run) {
    return last(run).problems();
  }

  private static HealthState state(Run run) {
    return last(run).state();
  }

  private static HealthChange last(Run run) {
    List<HealthChange> changes = run.findings(HealthChange.class);
    return changes.get(changes.size() - 1);
  }
}
