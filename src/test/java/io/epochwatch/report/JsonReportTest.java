package io.epochwatch.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares the figures of the JSON report with the faults that were simulated, in half an hour at
 * 30 s.
 */
class JsonReportTest {
  private static final Scenario HEALTHY = Simulated.healthy().every(30);

  @TempDir Path folder;

  private JsonNode report(Scenario scenario) throws IOException {
    Cli run = Cli.run("check", Simulated.capture(folder, "SIM", scenario, 1800), "--json", "-");
    assertThat(run.status()).as(run.err()).isZero();
    return new ObjectMapper().readTree(run.out()).at("/stations/0");
  }

  @Test
  void aHealthyStationPassesEveryGradeAndHasTheSimulatedPosition() throws IOException {
    JsonNode report = report(HEALTHY);

    assertThat(report.get("grades").findValuesAsText("verdict"))
        .hasSizeGreaterThan(3)
        .containsOnly("pass");
    JsonNode position = report.at("/positions/All");
    assertThat(position.get("latitudeDegrees").asDouble()).isCloseTo(50, within(1e-5));
    assertThat(position.get("longitudeDegrees").asDouble()).isCloseTo(10, within(1e-5));
    assertThat(position.get("heightMeters").asDouble()).isCloseTo(200, within(2.0));
  }

  @Test
  void aStormIsReportedWithItsPeakAndItsLength() throws IOException {
    JsonNode storm =
        report(HEALTHY.with(new Fault(600, 1800, new Effect.Scintillation(1.5)))).get("ionosphere");

    assertThat(storm.get("peakRotiTecuPerMinute").asDouble()).isBetween(1.2, 2.2);
    assertThat(storm.get("disturbedSeconds").asDouble()).isBetween(800.0, 1200.0);
  }

  @Test
  void anOutageAndAClockJumpAreCounted() throws IOException {
    JsonNode report =
        report(
            HEALTHY.with(
                Fault.outage(600, 900), Fault.at(1200, new Effect.ClockReset(1, true, true))));

    assertThat(
            Stream.of("expectedEpochs", "epochs", "missedEpochs", "gaps", "clockJumps")
                .map(field -> report.get(field).asInt()))
        .containsExactly(60, 50, 10, 1, 1);
    assertThat(report.at("/grades/epochs/verdict").asText()).isEqualTo("fail");
    assertThat(report.at("/grades/epochs/measured").asDouble())
        .isCloseTo(100 * 50 / 60.0, within(0.001));
  }

  @Test
  void aSlipIsCountedForItsSatelliteAndSignal() throws IOException {
    Effect.PhaseJump jump =
        new Effect.PhaseJump(Satellite.parse("G01"), Signal.of(GnssSystem.GPS, "1C"), 7, false);

    JsonNode report = report(HEALTHY.with(Fault.at(900, jump)));

    assertThat(report.get("slipsBySatellite").fieldNames()).toIterable().containsExactly("G01");
    assertThat(report.at("/systems/GPS/detectedSlips").asInt()).isOne();
    assertThat(report.at("/systems/GPS/signals/1C/slips").asInt()).isOne();
    assertThat(report.at("/systems/Galileo/slips").asInt(-1)).isZero();
  }

  @Test
  void reflectionsFailTheMultipathGrade() throws IOException {
    JsonNode report = report(HEALTHY.with(new Fault(0, 1800, new Effect.Reflections(4))));

    assertThat(report.at("/grades/multipath/verdict").asText()).isEqualTo("fail");
    assertThat(report.at("/grades/epochs/verdict").asText()).isEqualTo("pass");
  }

  @Test
  void anObstructionEmptiesTheLowSkyAndFailsCompleteness() throws IOException {
    JsonNode report = report(HEALTHY.with(new Fault(0, 1800, new Effect.Obstruction(21))));

    assertThat(
            report.get("skyCells").findValues("elevationDegrees").stream()
                .mapToInt(JsonNode::asInt)
                .min())
        .hasValue(20);
    assertThat(report.at("/grades/completeness/verdict").asText()).isEqualTo("fail");
  }
}
