package io.epochwatch.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.Tools;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that simulated data is reproducible, contains the scripted slips, and gives RTKLIB the
 * right position.
 */
class SimulatedStationTest {
  private static final GpsTime START = GpsTime.parse("2025-03-05T01:50:00");

  @TempDir Path directory;

  @Test
  void theSeedAloneDecidesTheData() {
    assertThat(records(Scenario.healthy(1, START)))
        .isEqualTo(records(Scenario.healthy(1, START)))
        .isNotEqualTo(records(Scenario.healthy(2, START)));
  }

  @Test
  void aPlantedSlipIsInThePhaseAndOnRecord() {
    Scenario healthy = Scenario.healthy(1, START);
    Epoch clean = (Epoch) records(healthy).get(records(healthy).size() - 1);
    Effect.PhaseJump jump = new Effect.PhaseJump(clean.satellite(0), clean.signal(0), 3, false);
    SimulatedStation station = new SimulatedStation(healthy.with(Fault.at(5, jump)));
    List<StationRecord> records = new ArrayList<>();
    station.run(10, records::add);

    Epoch slipped = (Epoch) records.get(records.size() - 1);
    assertThat(slipped.phaseCycles(0) - clean.phaseCycles(0)).isCloseTo(3, within(1e-6));
    assertThat(slipped.phaseCycles(1)).isEqualTo(clean.phaseCycles(1));
    assertThat(station.slips())
        .singleElement()
        .returns(START.plusSeconds(5), PlantedSlip::time)
        .returns(Map.of(clean.signal(0), 3.0), PlantedSlip::cycles);
  }

  @ParameterizedTest
  @ValueSource(strings = {"G", "R", "E", "C"})
  void rtklibFindsTheStationFromItsRtcmAcrossAChangeOfEphemerides(String system) throws Exception {
    Scenario scenario = Scenario.healthy(3, START).at(48, 11).every(30);
    Path observations = toRinex(scenario, 1800, "sim");
    Path navigation = directory.resolve("sim.nav");
    Path solutions = directory.resolve("sim.pos");
    Path options =
        Files.writeString(directory.resolve("sim.conf"), "pos1-tropopt=saas\npos1-ionoopt=brdc\n");
    Tools.run(
        "rnx2rtkp",
        "-k",
        options,
        "-p",
        0,
        "-sys",
        system,
        "-e",
        "-o",
        solutions,
        observations,
        navigation);

    assertThat(positions(solutions))
        .hasSizeGreaterThan(50)
        .allSatisfy(found -> assertThat(found.minus(scenario.position()).length()).isLessThan(8));
  }

  @Test
  void rtklibMeasuresTheBaselineBetweenTwoStationsFromTheirPhases() throws Exception {
    Scenario base = Scenario.healthy(3, START).at(48, 11).every(30);
    Scenario rover = Scenario.healthy(4, START).at(48.3, 11.4).every(30);
    Path solutions = directory.resolve("baseline.pos");
    Path options =
        Files.writeString(
            directory.resolve("baseline.conf"),
            """
            pos1-posmode=static
            pos1-tropopt=est-ztd
            pos1-ionoopt=dual-freq
            pos2-armode=off
            out-solformat=xyz
            ant2-postype=xyz
            ant2-pos1=%s
            ant2-pos2=%s
            ant2-pos3=%s
            """
                .formatted(base.position().x(), base.position().y(), base.position().z()));

    Tools.run(
        "rnx2rtkp",
        "-k",
        options,
        "-o",
        solutions,
        toRinex(rover, 3 * 3600, "rover"),
        toRinex(base, 3 * 3600, "base"),
        directory.resolve("base.nav"));

    List<Vector3> found = positions(solutions);
    assertThat(found.get(found.size() - 1).minus(rover.position()).length()).isLessThan(0.03);
  }

  /** Has convbin write NAME.obs and NAME.nav from the station's RTCM, and returns the first. */
  private Path toRinex(Scenario scenario, int seconds, String name) throws Exception {
    Path capture = directory.resolve(name + ".rtcm3");
    try (OutputStream out = Files.newOutputStream(capture)) {
      SimulatedStream.record(scenario, seconds, out);
    }
    Path observations = directory.resolve(name + ".obs");
    Path navigation = directory.resolve(name + ".nav");
    Tools.run(
        "convbin",
        "-r",
        "rtcm3",
        "-tr",
        "2025/03/05",
        "01:50:00",
        "-o",
        observations,
        "-n",
        navigation,
        capture);
    return observations;
  }

  private static List<Vector3> positions(Path solutions) throws IOException {
    return Files.readAllLines(solutions).stream()
        .filter(row -> !row.startsWith("%"))
        .map(
            row ->
                Arrays.stream(row.split(" +")).skip(2).mapToDouble(Double::parseDouble).toArray())
        .map(xyz -> new Vector3(xyz[0], xyz[1], xyz[2]))
        .toList();
  }

  private static List<StationRecord> records(Scenario scenario) {
    List<StationRecord> records = new ArrayList<>();
    new SimulatedStation(scenario).run(10, records::add);
    return records;
  }
}
