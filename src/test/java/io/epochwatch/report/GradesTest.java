package io.epochwatch.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks which observations count for the grades and what the remarks say, on half an hour of
 * simulated data at 30 s.
 */
class GradesTest {
  private static final Scenario HEALTHY = Simulated.healthy().every(30);
  private static final Satellite HIGH = Satellite.parse("G01");

  @TempDir Path folder;

  private JsonNode report(Scenario scenario, boolean withOrbits, Object... options)
      throws IOException {
    Simulated.Rinex files = Simulated.rinex(folder, "SIM", scenario, 1800);
    List<Object> arguments = new ArrayList<>(List.of("check", files.observations(), "--json", "-"));
    arguments.addAll(withOrbits ? List.of(files.navigation()) : List.of());
    arguments.addAll(List.of(options));
    return new ObjectMapper().readTree(Cli.run(arguments.toArray()).out()).at("/stations/0");
  }

  private static Scenario jumps(String code, double cycles, boolean flagged) {
    Effect.PhaseJump jump =
        new Effect.PhaseJump(HIGH, Signal.of(GnssSystem.GPS, code), cycles, flagged);
    return HEALTHY.with(Fault.at(600, jump), Fault.at(900, jump), Fault.at(1200, jump));
  }

  @Test
  void jumpsOnAMainBandFailAndTheirSatelliteAndSignalAreNamed() throws IOException {
    JsonNode report = report(jumps("1C", 7, false), true);
    assertThat(report.at("/grades/slips/verdict").asText()).isEqualTo("fail");
    assertThat(report.at("/grades/slips/remarks"))
        .map(JsonNode::asText)
        .containsExactly("3 of the 3 jumps are on G01.", "3 of the 3 jumps are on GPS 1C alone.");
    assertThat(report.at("/teqc/observationsPerSlip").asLong())
        .isEqualTo(Math.round(report.at("/systems/GPS/gradedObservations").asDouble() / 3));
  }

  @ParameterizedTest
  @CsvSource({"1C, 0, true", "5Q, 7, false"})
  void flagsWithoutAJumpAndThirdBandsAreInTheTablesButNotInTheGrade(
      String code, double cycles, boolean flagged) throws IOException {
    JsonNode report = report(jumps(code, cycles, flagged), true);
    assertThat(report.at("/systems/GPS/signals/" + code + "/slips").asInt()).isEqualTo(3);
    assertThat(report.at("/grades/slips/measured").asDouble(-1)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void lowSatellitesCountOnlyIfTheUserLowersTheMask(boolean withOrbits) throws IOException {
    Scenario low = HEALTHY.with(new Fault(0, 1800, new Effect.RandomSlips(0.2, 0, 7)));
    assertThat(report(low, withOrbits).at("/grades/slips/verdict").asText()).isEqualTo("pass");
    assertThat(report(low, withOrbits, "--mask", 0).at("/grades/slips/verdict").asText())
        .isEqualTo("fail");
  }

  @ParameterizedTest
  @CsvSource({"300, pass", "-300, pass", "18300, fail", "-17700, unknown"})
  void epochsThatArriveBeforeTheirTagsPassNoLatency(long lateMillis, String verdict) {
    StationCheck check = new StationCheck("SIM", EngineOptions.MONITOR, false, event -> {});
    for (Epoch epoch : Simulated.records(Simulated.healthy(), 3, Epoch.class)) {
      check.accept(
          epoch.withArrival(LeapSeconds.BUILT_IN.toUtc(epoch.time()).toEpochMilli() + lateMillis));
    }
    StationReport report =
        check.finish(
            new DataSource(List.of(), List.of(), List.of(), null, Map.of(), DeclaredSpan.NONE));

    assertThat(Grades.of(report, Grade.Criterion.LATENCY).verdict()).isEqualTo(verdict);
  }

  @Test
  void withoutOrbitsTheRangeReplacesTheElevationMask() throws IOException {
    JsonNode with = report(HEALTHY, true, "--mask", 30);
    JsonNode without = report(HEALTHY, false, "--mask", 30);
    String graded = "/systems/GPS/gradedObservations";
    assertThat(with.at(graded).asDouble())
        .isLessThan(0.7 * with.at("/systems/GPS/observations").asDouble());
    assertThat(without.at(graded).asDouble())
        .isCloseTo(with.at(graded).asDouble(), withinPercentage(15));
    assertThat(without.at("/grades/slips/basis").asText()).contains("estimated from the ranges");
  }

  @Test
  void anotherSystemIsGradedOnlyWithoutGpsAndGalileo() throws IOException {
    assertThat(report(HEALTHY, true).at("/grades/slips/basis").asText())
        .contains("of GPS and Galileo above 10°");
    assertThat(report(HEALTHY, true, "--systems", "R").at("/grades/multipath/basis").asText())
        .contains("GLONASS");
  }

  @Test
  void aSatelliteOrSignalThatIsMissingIsNamed() throws IOException {
    Scenario lost = HEALTHY.with(new Fault(60, 1800, new Effect.SatelliteLost(HIGH)));
    assertThat(report(lost, true, "--systems", "G").at("/grades/completeness/remarks").toString())
        .contains("observations are of G01");
    lost =
        HEALTHY.with(new Fault(300, 1800, new Effect.SignalLost(Signal.of(GnssSystem.GPS, "2W"))));
    assertThat(report(lost, true).at("/grades/completeness/remarks").toString())
        .contains("GPS 2W accounts for");
  }
}
