package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.sim.DemoNetwork;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plants a fault for each cause in a simulated 1 Hz RTCM stream, and tests that it is reported and
 * cleared in time.
 */
class FaultsTest {
  private static final int ONSET = 152;

  /** {@code within} and {@code clearsWithin} are seconds after the fault's start and end. */
  record Case(Effect effect, Cause cause, String subject, int onset, int within, int clearsWithin) {
    Case(Effect effect, Cause cause, String subject, int within, int clearsWithin) {
      this(effect, cause, subject, ONSET, within, clearsWithin);
    }

    @Override
    public String toString() {
      return effect.toString();
    }
  }

  static List<Case> cases() {
    return List.of(
        new Case(new Effect.MissingEpochs(1), Cause.STREAM_DOWN, "", 15, 5),
        new Case(new Effect.MissingEpochs(0.3), Cause.MISSING_EPOCHS, "", 90, 150),
        new Case(new Effect.Delay(7), Cause.LATENCY, "", 45, 30),
        new Case(new Effect.Corruption(0.8), Cause.CORRUPT_FRAMES, "", 60, 90),
        new Case(new Effect.SystemLost(GnssSystem.GALILEO), Cause.SYSTEM_LOST, "Galileo", 60, 15),
        new Case(
            new Effect.SignalLost(Signal.of(GnssSystem.GPS, "5Q")),
            Cause.SIGNAL_LOST,
            "GPS 5Q",
            60,
            15),
        new Case(new Effect.Obstruction(40), Cause.FEW_SATELLITES, "", 60, 30),
        new Case(Effect.Interference.onL1(6), Cause.CN0_DROP_BAND, "L1", 30, 30),
        new Case(new Effect.Interference(6, 1215e6, 1255e6), Cause.CN0_DROP_BAND, "L2", 30, 30),
        new Case(new Effect.Interference(6, 1160e6, 1215e6), Cause.CN0_DROP_BAND, "L5", 30, 30),
        new Case(Effect.Interference.onAllBands(6), Cause.CN0_DROP_ALL, "", 30, 30),
        new Case(new Effect.RandomSlips(0.08), Cause.SLIP_BURST, "", 30, 75),
        new Case(
            new Effect.AntennaChange("OTHER           NONE"), Cause.METADATA_CHANGE, "", 10, 10),
        new Case(new Effect.Reflections(2), Cause.MULTIPATH_RISE, "", 1800, 900, 900));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aFaultIsReportedInTimeByItsOwnCauseAndClears(Case fault) {
    measure(fault, 1, 0);
  }

  /** Prints the times that {@code docs/methods/health.md} gives. */
  @Tag("long")
  @ParameterizedTest
  @MethodSource("cases")
  void aFaultIsReportedInTimeAtTwentyStations(Case fault) {
    DoubleSummaryStatistics raised = new DoubleSummaryStatistics();
    DoubleSummaryStatistics cleared = new DoubleSummaryStatistics();
    for (int seed = 1; seed <= 20; seed++) {
      Delays delays = measure(fault, seed, seed);
      raised.accept(delays.raisedSeconds);
      cleared.accept(delays.clearedSeconds);
    }
    System.out.printf(
        Locale.ROOT,
        "%s: reported after %.0f to %.0f s, cleared after %.0f to %.0f s%n",
        fault,
        raised.getMin(),
        raised.getMax(),
        cleared.getMin(),
        cleared.getMax());
  }

  @Test
  void twoGapsInARowAreNoOutage() {
    Scenario scenario =
        Scenario.healthy(1, Wire.START)
            .with(Fault.outage(151, 158), Fault.outage(159, 160), Fault.outage(161, 162));
    Run run = new Run();
    new Wire(scenario, run).runTo(200);

    assertThat(run.findings(Gap.class)).hasSize(3);
    assertThat(run.causes()).doesNotContain(Cause.STREAM_DOWN);
  }

  @Test
  void theDemoShowsSixCausesInItsFirstThreeMinutes() {
    List<Cause> causes = new ArrayList<>();
    for (Scenario scenario : DemoNetwork.scenarios(Wire.START).values()) {
      Run run = new Run();
      new Wire(scenario, run).runTo(180);
      causes.addAll(run.causes());
    }

    assertThat(causes)
        .containsExactlyInAnyOrder(
            Cause.STREAM_DOWN,
            Cause.CN0_DROP_BAND,
            Cause.SLIP_BURST,
            Cause.SYSTEM_LOST,
            Cause.LATENCY,
            Cause.POSITION_SHIFT);
  }

  /** The storm starts within a second, long before ROTI can show it. */
  @ParameterizedTest
  @ValueSource(doubles = {2, 5})
  void theStartOfAStormIsNoSlipBurst(double roti) {
    for (int seed = 1; seed <= 3; seed++) {
      Fault storm = new Fault(70, 999, new Effect.Scintillation(roti));
      Run run = SimulatedRuns.run(Scenario.healthy(seed, Wire.START).with(storm), 280);
      assertThat(run.findings(Slip.class)).hasSizeGreaterThan(20);
      assertThat(run.causes()).as("seed %d", seed).doesNotContain(Cause.SLIP_BURST);
    }
  }

  @Tag("long")
  @Test
  void theDemoShowsOnlyItsScriptedCausesForTwentyMinutes() {
    Map<String, List<Cause>> causes = new HashMap<>();
    DemoNetwork.scenarios(Wire.START)
        .forEach(
            (name, scenario) -> {
              Run run = new Run();
              new Wire(scenario, run).runTo(1200);
              causes.put(name.substring("SIM-".length()), run.causes());
            });
    causes.values().removeIf(List::isEmpty);
    List<Cause> jammed = List.of(Cause.CN0_DROP_BAND);
    assertThat(causes)
        .containsOnly(
            entry("DUBLIN", List.of(Cause.STREAM_DOWN)),
            entry("ROME", jammed),
            entry("MADRID", List.of(Cause.SLIP_BURST)),
            entry("WARSAW", List.of(Cause.SYSTEM_LOST)),
            entry("ATHENS", List.of(Cause.LATENCY, Cause.MISSING_EPOCHS)),
            entry("LISBON", List.of(Cause.POSITION_SHIFT, Cause.METADATA_CHANGE)),
            entry("BERGEN", List.of(Cause.POSITION_SHIFT)),
            entry("DELFT", jammed),
            entry("LEIDEN", jammed),
            entry("UTRECHT", jammed),
            entry("BREDA", jammed));
  }

  private record Delays(double raisedSeconds, double clearedSeconds) {}

  private static Delays measure(Case fault, long seed, int laterSeconds) {
    int from = fault.onset + laterSeconds;
    int to = from + fault.within + 60;
    Run run = new Run();
    new Wire(Scenario.healthy(seed, Wire.START).with(new Fault(from, to, fault.effect)), run)
        .runTo(to + fault.clearsWithin + 30L);

    List<HealthChange> changes = run.findings(HealthChange.class);
    HealthState bad = fault.cause == Cause.STREAM_DOWN ? HealthState.DOWN : HealthState.DEGRADED;
    assertThat(changes)
        .as("seed %d: %s", seed, changes)
        .extracting(HealthChange::state)
        .containsExactly(HealthState.OK, bad, HealthState.OK);
    assertThat(changes.get(1).problems())
        .as("seed %d", seed)
        .extracting(problem -> problem.cause() + problem.subject())
        .containsExactly(fault.cause + fault.subject);
    Delays delays =
        new Delays(
            changes.get(1).time().secondsSince(Wire.START) - from,
            changes.get(2).time().secondsSince(Wire.START) - to);
    assertThat(delays.raisedSeconds).as("seed %d", seed).isBetween(0.0, (double) fault.within);
    assertThat(delays.clearedSeconds)
        .as("seed %d", seed)
        .isBetween(0.0, (double) fault.clearsWithin);
    return delays;
  }
}
