package io.epochwatch.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.phase.PhaseSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The demo must name the station with the wrong antenna height in time, and no other. */
class DemoCoordinatesTest {
  private static final GpsTime START = GpsTime.parse("2025-03-05T01:50:07");
  private static final List<String> NEIGHBOURS =
      List.of("SIM-BREDA", "SIM-DELFT", "SIM-LEIDEN", "SIM-UTRECHT");

  @Test
  void theWrongHeightIsFoundInTheFirstQuarterOfAnHour() {
    assertOnlyBredaFails(START, NEIGHBOURS, 14 * 60);
  }

  /** With the two other pairs that are close enough to matter. */
  @Test
  @Tag("long")
  void itIsFoundAtAnyTimeOfDayAndNoOtherStationIsBlamedInTwoHours() {
    List<String> stations = new ArrayList<>(NEIGHBOURS);
    stations.addAll(List.of("SIM-VIENNA", "SIM-GRAZ", "SIM-OSLO", "SIM-BERGEN"));
    for (int run = 0; run < 6; run++) {
      assertOnlyBredaFails(START.plusSeconds(14_431.0 * run), stations, run == 0 ? 7200 : 1800);
    }
  }

  private static void assertOnlyBredaFails(GpsTime start, List<String> stations, int seconds) {
    SortedMap<Long, SortedMap<String, PhaseSnapshot>> windows = new TreeMap<>();
    List<Cause> causesAtBreda = new ArrayList<>();
    for (String name : stations) {
      StationEngine engine =
          new StationEngine(
              name,
              event -> {
                if (name.equals("SIM-BREDA") && event.finding() instanceof HealthChange change) {
                  change.problems().forEach(problem -> causesAtBreda.add(problem.cause()));
                }
              });
      new SimulatedStation(DemoNetwork.scenarios(start).get(name))
          .run(
              seconds,
              record -> {
                engine.accept(record);
                PhaseSnapshot snapshot = engine.phaseSnapshot();
                if (snapshot != null) {
                  windows
                      .computeIfAbsent(snapshot.window(), w -> new TreeMap<>())
                      .put(name, snapshot);
                }
              });
    }
    List<CoordinateSolution> solutions = new ArrayList<>();
    CoordinateEngine engine = new CoordinateEngine(solutions::add);
    windows.forEach(engine::evaluate);

    List<CoordinateSolution> failures =
        solutions.stream().filter(solution -> solution.verdict() == Verdict.FAIL).toList();
    assertThat(failures)
        .extracting(CoordinateSolution::station)
        .as("from %s", start)
        .containsOnly("SIM-BREDA");
    CoordinateSolution first = failures.get(0);
    assertThat(first.time().secondsSince(start)).isLessThan(14 * 60);
    assertThat(first.measured().offset().up())
        .isCloseTo(2, within(3 * first.measured().sigma().up()));
    assertThat(solutions.subList(solutions.indexOf(first), solutions.size()))
        .filteredOn(solution -> solution.station().equals("SIM-BREDA"))
        .allMatch(solution -> solution.verdict() == Verdict.FAIL, "goes on failing");
    assertThat(causesAtBreda).doesNotContain(Cause.WRONG_POSITION);
  }
}
