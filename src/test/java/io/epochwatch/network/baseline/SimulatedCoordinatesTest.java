package io.epochwatch.network.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.Simulated;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs simulated stations through their engines, and their phase snapshots through the coordinate
 * engine.
 */
class SimulatedCoordinatesTest {
  private static final double HOUR = 3600;
  private static final double DAY = 24 * HOUR;

  @Test
  void neighboursThatAreKnockedJammedOrInAStormDoNotBlameASoundStation() {
    List<CoordinateSolution> solutions =
        solutions(
            2 * HOUR,
            station(0).with(Fault.at(1500, new Effect.ClockReset(1, true, false))),
            station(1).with(Fault.at(1800, new Effect.AntennaStep(new Enu(0.3, 0, 0)))),
            station(2)
                .with(
                    new Fault(600, 2400, Effect.Interference.onAllBands(14)),
                    Fault.outage(3000, 3900)),
            station(3).with(new Fault(1200, 4200, new Effect.Scintillation(3))));

    assertThat(failures(solutions)).extracting(CoordinateSolution::station).containsOnly("S1");
    assertThat(last(solutions, "S1").measured().offset().east()).isCloseTo(0.3, within(0.08));
    assertThat(last(solutions, "S0").outcome()).isEqualTo(Outcome.AGREES);
  }

  @Test
  void stationsWhoseTimeTagsDifferAreCompared() {
    Scenario offGrid = Scenario.healthy(9, Simulated.START.plusSeconds(18)).at(50.1, 5).every(30);

    CoordinateSolution solution = last(solutions(HOUR, station(0), offGrid), "S1");

    assertThat(solution.outcome()).isEqualTo(Outcome.AGREES);
    assertThat(solution.measured().offset().length()).isLessThan(0.2);
  }

  @Test
  void aStationThatIsRestoredGivesTheSameSnapshots() {
    Scenario scenario = station(0).with(new Fault(0, HOUR, new Effect.RandomSlips(0.02)));
    StationEngine steady = new StationEngine("S", event -> {});
    StationEngine restored = new StationEngine("S", event -> {});
    List<PhaseSnapshot> snapshots = new ArrayList<>();

    for (StationRecord record : Simulated.records(scenario, 600, StationRecord.class)) {
      steady.accept(record);
      restored = StationEngine.restore("S", restored.snapshot(), event -> {});
      restored.accept(record);
      assertThat(restored.phaseSnapshot()).isEqualTo(steady.phaseSnapshot());
      if (steady.phaseSnapshot() != null) {
        snapshots.add(steady.phaseSnapshot());
      }
    }

    assertThat(snapshots).hasSize(5);
    assertThat(
            snapshots.get(4).satellites().stream().map(each -> each.phases().get(0).arcWindows()))
        .contains(4)
        .anyMatch(age -> age < 4);
  }

  @Test
  @Tag("long")
  void anAntennaThatSinksByThreeCentimetresADayIsReportedWithinThreeDays() {
    Fault creep = new Fault(0, 3 * DAY, new Effect.Motion(new Enu(0, 0, -0.03 / DAY)));

    List<CoordinateSolution> failures =
        failures(solutions(3 * DAY, station(0).with(creep), station(1), station(2)));

    assertThat(failures).extracting(CoordinateSolution::station).containsOnly("S0");
    assertThat(failures.get(0).text()).contains("too high");
  }

  @Test
  @Tag("long")
  void aWeekOfASoundNetworkRaisesNothing() {
    List<CoordinateSolution> solutions =
        solutions(7 * DAY, station(0), station(1), station(2), station(3).obstructed());

    assertThat(failures(solutions)).isEmpty();
    assertThat(
            solutions.stream().filter(each -> each.time().secondsSince(Simulated.START) > 6 * HOUR))
        .hasSizeGreaterThan(600)
        .allMatch(each -> each.outcome() == Outcome.AGREES);
  }

  /** Stations about 30 km apart. */
  private static Scenario station(int number) {
    return Scenario.healthy(number + 1L, Simulated.START)
        .at(50 + 0.27 * (number % 2), 5 + 0.42 * Math.floorDiv(number, 2))
        .every(30);
  }

  private static List<CoordinateSolution> solutions(double seconds, Scenario... scenarios) {
    SortedMap<Long, SortedMap<String, PhaseSnapshot>> windows = new TreeMap<>();
    for (int i = 0; i < scenarios.length; i++) {
      String name = "S" + i;
      StationEngine engine =
          new StationEngine(name, EngineOptions.of(EngineOptions.Scope.BASELINES), event -> {});
      new SimulatedStation(scenarios[i])
          .run(
              seconds,
              record -> {
                engine.accept(record);
                PhaseSnapshot snapshot = engine.phaseSnapshot();
                if (snapshot != null) {
                  windows
                      .computeIfAbsent(snapshot.window(), window -> new TreeMap<>())
                      .put(name, snapshot);
                }
              });
    }
    List<CoordinateSolution> solutions = new ArrayList<>();
    CoordinateEngine engine = new CoordinateEngine(solutions::add);
    windows.forEach(engine::evaluate);
    engine.finish();
    return solutions;
  }

  private static List<CoordinateSolution> failures(List<CoordinateSolution> solutions) {
    return solutions.stream().filter(each -> each.verdict() == Verdict.FAIL).toList();
  }

  private static CoordinateSolution last(List<CoordinateSolution> solutions, String station) {
    return solutions.stream()
        .filter(each -> each.station().equals(station))
        .reduce((a, b) -> b)
        .orElseThrow();
  }
}
