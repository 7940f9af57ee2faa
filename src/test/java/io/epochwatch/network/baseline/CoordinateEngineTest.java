package io.epochwatch.network.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.network.baseline.CoordinateSolution.Measured;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.baseline.SyntheticNetwork.Station;
import io.epochwatch.qc.phase.AntennaSetup.Source;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.phase.PhaseSnapshot.Content;
import io.epochwatch.report.CoordinateReports;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Checks the positions and verdicts that the engine gives for networks whose faults are known. */
class CoordinateEngineTest {
  private final SyntheticNetwork network = new SyntheticNetwork(GnssSystem.GPS, GnssSystem.GALILEO);
  private final List<CoordinateSolution> solutions = new ArrayList<>();
  private final CoordinateEngine engine = new CoordinateEngine(solutions::add);

  @Test
  void ofThreeStationsTheWrongOneIsNamedWithItsTruePosition() {
    stations(3);
    network.get("B").statedError = new Enu(0.06, 0, -0.15);

    run(6);

    Measured measured = last("B").measured();
    assertThat(last("B").outcome()).isEqualTo(Outcome.DISAGREES);
    assertThat(measured.offset().minus(new Enu(-0.06, 0, 0.15)).length()).isLessThan(0.015);
    assertThat(measured.referencePoint().minus(network.get("B").at(Enu.ZERO)).length())
        .isLessThan(0.015);
    assertThat(measured.marker().minus(network.get("B").at(new Enu(0, 0, -0.25))).length())
        .isLessThan(0.015);
    assertThat(last("B").text())
        .matches(
            "The broadcast position is .* too far east and 1[456] cm too low against [AC] and [AC]\\.");
    assertThat(last("A").measured().references()).containsExactly("C");
    assertThat(everFailed()).containsExactly("B");
    assertThat(List.of(last("A").outcome(), last("C").outcome())).containsOnly(Outcome.AGREES);
  }

  @Test
  void aGrossErrorIsToldWithinTenMinutes() {
    stations(4);
    network.get("D").statedError = new Enu(0, 0, 3);

    run(1 / 6.0);

    assertThat(everFailed()).containsExactly("D");
  }

  @Test
  void ofTwoStationsThatDisagreeBothFail() {
    stations(2);
    network.get("A").statedError = new Enu(0.8, 0, 0);

    run(1);

    assertThat(List.of(last("A").outcome(), last("B").outcome())).containsOnly(Outcome.NO_MAJORITY);
    assertThat(last("B").text()).contains("a third station");
  }

  @Test
  void twoStationsInAnotherFrameAreOutvotedByThree() {
    stations(5);
    network.get("A").statedError = new Enu(0.6, 0.5, 0);
    network.get("B").statedError = new Enu(0.6, 0.5, 0);

    run(2);

    assertThat(everFailed()).containsExactly("A", "B");
    assertThat(last("A").measured().references()).containsExactlyInAnyOrder("C", "D", "E");
  }

  @Test
  void anEvenSplitFailsBothSides() {
    stations(4);
    network.get("A").statedError = new Enu(0.6, 0.5, 0);
    network.get("B").statedError = new Enu(0.6, 0.5, 0);

    run(2);

    assertThat(List.of("A", "B", "C", "D"))
        .allMatch(name -> last(name).outcome() == Outcome.NO_MAJORITY);
  }

  @Test
  void anErrorThatAllStationsShareIsNotSeen() {
    stations(3).forEach(station -> station.statedError = new Enu(0.5, 0.5, 0));

    run(2);

    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);
  }

  @Test
  void aCorrectedPositionPassesAtOnce() {
    stations(3);
    network.get("A").statedError = new Enu(0, 0, 1);
    run(2);
    network.get("A").statedError = Enu.ZERO;
    network.get("A").approximateError = Enu.ZERO;

    run(1 / 30.0);

    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);
    assertThat(last("A").measured().hours()).isGreaterThan(1.9);
  }

  @Test
  void aNewConnectionThatHasNotYetBroughtTheMetadataCostsNoBaseline() {
    Station station = stations(3).get(0);
    String antenna = station.antenna;
    run(2);
    station.antenna = "";
    station.source = Source.NONE;
    run(0.1);
    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);
    station.antenna = antenna;
    station.source = Source.BROADCAST;

    run(0.1);

    assertThat(last("A").measured().hours()).isGreaterThan(2);
  }

  @Test
  void aNewBaseWithoutAPositionIsSurveyed() {
    stations(3);
    Station base = network.get("A");
    base.source = Source.NONE;
    base.approximateError = new Enu(20, -15, 30);

    run(4);

    assertThat(last("A").outcome()).isEqualTo(Outcome.NO_POSITION);
    assertThat(last("A").measured().offset()).isNull();
    assertThat(last("A").measured().referencePoint().minus(base.at(Enu.ZERO)).length())
        .isLessThan(0.02);
  }

  @Test
  void approximatePositionsAreMeasuredAgainstButNeitherFailNorOutvote() {
    stations(4);
    for (String name : List.of("B", "C", "D")) {
      network.get(name).source = Source.APPROXIMATE;
      network.get(name).statedError = new Enu(1, 0, 0);
    }

    run(1);

    assertThat(everFailed()).isEmpty();
    assertThat(last("A").outcome()).isEqualTo(Outcome.NO_REFERENCE);
    assertThat(last("B").measured().references()).containsExactly("A");
    assertThat(last("B").measured().offset().east()).isCloseTo(-1, within(0.08));
  }

  @Test
  void anAntennaWithoutAModelWidensTheHeightUnlessItsNeighboursAreOfItsType() {
    List<Station> all = stations(3);
    all.forEach(station -> station.modelled = false);
    network.get("A").statedError = new Enu(0, 0, 0.18);
    run(3);
    assertThat(last("A").outcome()).isEqualTo(Outcome.DISAGREES);

    all.forEach(station -> station.antenna = "ADVNULLANTENNA");
    run(3);

    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);
    assertThat(last("A").text()).contains("An antenna has no model");
  }

  @Test
  void aStationThatCannotBeComparedSaysWhy() {
    stations(3);
    network.add("FAR", 40, 5);
    network.get("B").content = Content.ONE_BAND;
    network.get("C").content = Content.NO_ORBITS;

    run(0.5);

    assertThat(List.of("A", "B", "C", "FAR").stream().map(name -> last(name).outcome()))
        .containsExactly(
            Outcome.NO_NEIGHBOUR, Outcome.ONE_BAND, Outcome.NO_ORBITS, Outcome.NO_NEIGHBOUR);
    assertThat(solutions).allMatch(solution -> solution.verdict() == Verdict.UNKNOWN);
  }

  @Test
  void aPassLapsesAnHourAfterTheLastUsableSnapshot() {
    stations(3);
    run(2);
    network.get("A").content = Content.ONE_BAND;
    run(0.9);
    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);

    run(0.2);

    assertThat(last("A").outcome()).isEqualTo(Outcome.ONE_BAND);
    assertThat(last("A").measured()).isNull();
    assertThat(last("B").outcome()).isEqualTo(Outcome.AGREES);
  }

  @Test
  void aPassLapsesWhileAllNeighboursAreSilentAndReturnsWithTheEarlierSessions() {
    stations(2);
    run(2);
    network.get("B").silent = true;
    run(1.1);
    assertThat(last("A").outcome()).isEqualTo(Outcome.NO_NEIGHBOUR);
    network.get("B").silent = false;

    run(0.2);

    assertThat(last("A").outcome()).isEqualTo(Outcome.AGREES);
    assertThat(last("A").measured().hours()).isGreaterThan(2);
  }

  @Test
  void aFailureStandsWhileNothingNewIsMeasured() {
    stations(3);
    network.get("A").statedError = new Enu(0, 0, 1);
    run(1);
    solutions.clear();
    network.get("A").content = Content.UNSTEADY;

    run(3);

    assertThat(solutions)
        .filteredOn(each -> each.station().equals("A"))
        .extracting(CoordinateSolution::outcome)
        .containsOnly(Outcome.DISAGREES);
  }

  @Test
  void aReportKeepsTheResultIfAFileGoesOnAfterItsNeighbours() {
    stations(2);
    run(1);
    network.get("B").silent = true;
    run(3);

    CoordinateReports reports = new CoordinateReports();
    solutions.forEach(reports::add);

    assertThat(reports.of("A").solution().outcome()).isEqualTo(Outcome.AGREES);
  }

  /** The coarse neighbour draws the mean beyond the tolerance, which is that of the good one. */
  @Test
  void noStationPassesWithAnOffsetBeyondItsTolerance() {
    stations(3);
    network.get("C").noiseMeters = 0.005;
    run(3);

    for (int coarse = 0; coarse <= 24; coarse += 6) {
      network.get("C").statedError = new Enu(0, 0, -coarse / 1000.0);
      for (int millimeters = 40; millimeters < 76; millimeters++) {
        network.get("A").statedError = new Enu(0, 0, millimeters / 1000.0);
        run(1 / 30.0);
      }
    }

    assertThat(solutions)
        .filteredOn(each -> each.verdict() == Verdict.PASS)
        .extracting(CoordinateSolution::measured)
        .allMatch(each -> new Tolerance(each.tolerance()).shareOf(each.offset()) <= 1);
    assertThat(last("A").verdict()).isEqualTo(Verdict.FAIL);
  }

  @Test
  void aWindowWithSingularEquationsCostsNoEarlierData() {
    stations(2);
    run(2);
    network.get("A").firstSatelliteWeaknessDb = 100;
    run(1 / 30.0);
    network.get("A").firstSatelliteWeaknessDb = 0;

    run(0.2);

    assertThat(last("A").measured().hours()).isGreaterThan(2);
  }

  @Test
  void theTextSaysWhichNeighboursTheHeightWasMeasuredAgainst() {
    stations(3).forEach(station -> station.modelled = false);
    network.get("C").antenna = "LEIAR25.R4 LEIT";

    run(1);

    assertThat(last("A").measured().references()).containsExactlyInAnyOrder("B", "C");
    assertThat(last("A").text()).contains("The height is measured against B only");
    assertThat(last("C").text()).doesNotContain("only");
  }

  @Test
  void anOnlyNeighbourThatIsKnownToHaveMovedTakesTheBlameAlone() {
    stations(2);
    run(2);
    Station knocked = network.get("B");
    knocked.moved = new Enu(0.3, 0, 0);
    knocked.movedWindow = network.window() + 1;
    knocked.displaced = true;

    run(2);

    assertThat(everFailed()).containsExactly("B");
    assertThat(last("A").outcome()).isEqualTo(Outcome.NO_REFERENCE);
  }

  @Test
  void anAntennaThatWasMovedDuringAnOutageFailsWithinTheHourAndAlone() {
    stations(3);
    run(7);
    Station moved = network.get("C");
    moved.silent = true;
    run(0.5);
    moved.silent = false;
    moved.moved = new Enu(0, 0.6, 0);
    moved.arcsSince = network.window() + 1;

    run(1);

    assertThat(everFailed()).containsExactly("C");
    assertThat(last("C").measured().offset().north()).isCloseTo(0.6, within(0.05));
  }

  @Test
  void aSoundStationIsNotBlamedWhileTheThirdOneStartsAgain() {
    stations(3);
    network.get("A").statedError = new Enu(0.15, 0, 0);
    run(4);
    network.get("C").antenna = "LEIAR25.R4 LEIT";

    run(3);

    assertThat(everFailed()).containsExactly("A");
    assertThat(last("A").outcome()).isEqualTo(Outcome.DISAGREES);
  }

  @Test
  void neighboursWithNoiseAndUnseenSlipsFailNobody() {
    stations(3);
    run(1);
    for (String name : List.of("B", "C")) {
      network.get(name).noiseMeters = 0.015;
      network.get(name).slipChance = 0.15;
    }

    run(7);

    assertThat(everFailed()).isEmpty();
  }

  @Test
  void endsWithDifferentEphemeridesGiveTheTrueBaseline() {
    stations(2);
    network.get("B").orbitError = new Vector3(1.5, -2, 1);

    run(4);

    BaselineVector baseline = last("A").baselines().get(0);
    Enu toMarker = new Enu(0, 0, -0.25);
    Vector3 truth = network.get("B").at(toMarker).minus(network.get("A").at(toMarker));
    assertThat(baseline.vector().minus(truth).length()).isLessThan(0.015);
  }

  @Test
  void eachStationOfALargeNetworkHasAFewBaselines() {
    for (int i = 0; i < 25; i++) {
      network.add("S" + i, 50 + 0.3 * Math.floorDiv(i, 5), 5 + 0.5 * (i % 5));
    }

    run(0.2);

    assertThat(solutions.stream().map(solution -> last(solution.station()).baselines().size()))
        .allMatch(count -> count >= 4 && count <= 8);
  }

  @Test
  void anEngineThatIsRestoredAtEveryWindowFromStoredSnapshotsGivesTheSameSolutions() {
    stations(3);
    network.get("A").statedError = new Enu(0.2, 0, 0);
    network.get("B").slipChance = 0.02;
    List<CoordinateSolution> interrupted = new ArrayList<>();
    CoordinateEngine restored = new CoordinateEngine(interrupted::add);

    for (int i = 0; i < 7 * PhaseSnapshot.WINDOWS_PER_HOUR; i++) {
      network.get("C").silent = i > 60 && i < 100;
      SortedMap<String, PhaseSnapshot> snapshots = network.next();
      SortedMap<String, PhaseSnapshot> stored = new TreeMap<>(snapshots);
      stored.replaceAll((name, snapshot) -> PhaseSnapshot.fromBytes(snapshot.toBytes()));
      engine.evaluate(network.window(), snapshots);
      restored = CoordinateEngine.restore(restored.save(), interrupted::add);
      restored.evaluate(network.window(), stored);
    }

    assertThat(interrupted).hasSizeGreaterThan(20).isEqualTo(solutions);
  }

  @Test
  void aBaselineWhoseStationIsMissingIsRefused() {
    stations(2);
    run(0.1);
    SortedMap<String, byte[]> pieces = engine.save();
    pieces.remove("s A");

    assertThatThrownBy(() -> CoordinateEngine.restore(pieces, solutions::add))
        .isInstanceOf(BadInputException.class);
  }

  /** Stations A, B, C and so on, on a circle of 30 km radius. */
  private List<Station> stations(int count) {
    List<Station> all = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double angle = 2 * Math.PI * i / count;
      all.add(
          network.add(
              Character.toString('A' + i),
              50 + 0.27 * Math.cos(angle),
              5 + 0.42 * Math.sin(angle)));
    }
    return all;
  }

  private void run(double hours) {
    for (long left = Math.round(hours * PhaseSnapshot.WINDOWS_PER_HOUR); left > 0; left--) {
      SortedMap<String, PhaseSnapshot> snapshots = network.next();
      engine.evaluate(network.window(), snapshots);
    }
    engine.finish();
  }

  private CoordinateSolution last(String station) {
    return solutions.stream()
        .filter(each -> each.station().equals(station))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private List<String> everFailed() {
    return solutions.stream()
        .filter(each -> each.verdict() == Verdict.FAIL)
        .map(CoordinateSolution::station)
        .distinct()
        .sorted()
        .toList();
  }
}
