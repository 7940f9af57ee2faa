package io.epochwatch.qc.health.position;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.Run;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.Wire;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.health.SimulatedRuns;
import io.epochwatch.qc.measure.slip.Recording;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamDiagnostics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests a station's health against the position and equipment that its operator states. */
class ExpectedMetadataTest {
  /** The true position of the station in the rover cases. */
  private static final Vector3 SURVEYED = new Vector3(-4467074.3577, 2683011.9038, -3667008.2845);

  private static final LocalFrame SITE =
      new LocalFrame(Geodetic.ofDegrees(52.123456, 4.387654, 74).toEcef());
  private static final Expectation EXPECTED =
      new Expectation(SITE.origin(), new Enu(0, 0, 0.5), "TRM59800.00 SCIS", "SEPT POLARX5");
  private static final StationMetadata RIGHT =
      new StationMetadata(
          "SEPT POLARX5", "5.5", "1", "TRM59800.00     SCIS", "2", at(0, 0.5), new Enu(0, 0, 0.5));

  private final Run run = new Run();
  private final SimulatedStation station =
      new SimulatedStation(Scenario.healthy(1, Wire.START).withoutEphemerides().every(5));

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "height-30m; none; The declared position is (2[7-9]|3[0-3]) m from .* up (2[7-9]|3[0-3]) m.* sea level .*",
        "height-30m; position; The declared position is .* sea level .*",
        "height-30m; expect; The broadcast position is 30 m .*geoid.* codes show that the broadcast position is wrong",
        "position-100m-configured; position; The declared position is (9[7-9]|10[0-3]) m from .*",
        "position-100m-configured; expect; The broadcast position is 100 m from the expected one .*",
        "position-3m-configured; expect; The broadcast position is 3 m from the expected one .*"
      })
  void aRealStreamWithAWrongPositionHasOneProblemWhateverIsConfigured(
      String name, String key, String text) {
    feed(run, settings(key, SURVEYED), name);
    assertThat(run.alarms()).hasSize(1);
    assertThat(run.causes()).containsExactly(Cause.WRONG_POSITION);
    assertThat(problems().get(0).text()).matches(text);
  }

  @Test
  void checkHoldsACaptureAgainstACoordinatesFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("surveyed.csv"),
            "station;x;y;z;antenna_height;antenna\nHEAL;-4467074,3577;2683011,9038;-3667008,2845;0,25;LEIAR25.R3 LEIT\nGONE;;;;0;");
    Path json = folder.resolve("report.json");
    Cli check =
        Cli.run(
            "check",
            SharedData.caseFile("rover/healthy.rtcm3"),
            "--date",
            "2018-07-12",
            "--to",
            "2018-07-12T23:37:50",
            "--coordinates",
            file,
            "--fail-on",
            "position",
            "--json",
            json);
    assertThat(check.status()).isOne();
    assertThat(check.err()).contains("no station matches 1 row (GONE)");
    assertThat(check.out())
        .contains("up -0.250 m", "was left out", "but \"LEIAR25.R3 LEIT\" is expected");
    JsonNode expected = new ObjectMapper().readTree(json.toFile()).at("/stations/0/expected");
    assertThat(expected.at("/position/offsetMeters/up").asDouble()).isEqualTo(-0.25);
    assertThat(expected.at("/antenna/verdict").asText()).isEqualTo("different");
  }

  @Test
  void threeMetersFromTheOlderKeyAreANotice() {
    feed(run, settings("position", SURVEYED), "position-3m-configured");
    assertThat(run.causes()).isEmpty();
    assertThat(run.engine().status().expected().notes())
        .singleElement()
        .asString()
        .startsWith("The broadcast position is 3 m from the configured one (east ");
  }

  @ParameterizedTest
  @CsvSource({
    "expect, The station's codes show that the expected position is wrong",
    "position, The configured position is"
  })
  void theCodesSayWhenTheOperatorIsWrong(String key, String text) {
    feed(run, settings(key, SURVEYED.plus(new Vector3(0, 200, 0))), "healthy");
    assertThat(run.alarms()).hasSize(1);
    assertThat(problems())
        .singleElement()
        .extracting(ProblemStatus::text)
        .asString()
        .contains(text);
  }

  @Test
  void aSwitchToAnotherBaseIsNamedAndIsNoWrongPosition() {
    Enu away = new Enu(25_000, 0, -49);
    Scenario switching =
        Scenario.healthy(1, Wire.START)
            .every(10)
            .with(
                Fault.outage(300, 330),
                Fault.at(310, new Effect.AntennaStep(away)),
                new Fault(310, 999, new Effect.WrongPosition(away)));
    Run switched = SimulatedRuns.run(switching, 500, SimulatedRuns.GPS);
    assertThat(switched.causes()).doesNotContain(Cause.WRONG_POSITION);
    assertThat(switched.engine().status().health().problems())
        .singleElement()
        .asString()
        .contains("the caster has switched to another base");
  }

  @Test
  void aRestoreInTheMiddleOfTheWaitChangesNothing() {
    StationSettings settings = settings("expect", SURVEYED);
    feed(run, settings, "height-30m");
    List<Event> events = new ArrayList<>();
    StationEngine engine = new StationEngine("TEST", events::add);
    engine.accept(settings);
    int epochs = 0;
    for (StationRecord record : records("height-30m")) {
      engine.accept(record);
      if (record instanceof Epoch && ++epochs % 47 == 0) {
        engine = StationEngine.restore("TEST", engine.snapshot(), events::add);
      }
    }
    assertThat(events).isEqualTo(run.events());
    assertThat(engine.status()).isEqualTo(run.engine().status());
  }

  @ParameterizedTest
  @CsvSource({
    "52.123456, 4.387654, 74, 100, true",
    "52.123456, 4.387654, 74, 40, false",
    "52.123456, 4.387654, 29, 0, false",
    "52.12, 4.38, 0, 0, false",
    "52, 4, 0, 0, false",
    "52.12, 4.38, 0, 5000, true"
  })
  void withoutOrbitsTheOlderKeyCountsOnlyAsFarAsItsDigitsGo(
      double latitude, double longitude, double height, double eastMeters, boolean wrong) {
    Vector3 configured = Geodetic.ofDegrees(latitude, longitude, height).toEcef();
    send(settings("position", configured), RIGHT.withPosition(at(eastMeters, 0), Enu.ZERO));
    assertThat(run.causes()).isEqualTo(wrong ? List.of(Cause.WRONG_POSITION) : List.of());
  }

  @Test
  void aConfiguredPositionDoesNotHideOneAtTheEarthsCentre() {
    send(settings("position", SITE.origin()), new StreamDiagnostics(1, true, 0, 1, true, null, ""));
    assertThat(run.causes()).containsExactly(Cause.WRONG_POSITION);
  }

  @Test
  void aChangeAwayFromTheExpectedPositionIsOneProblemThatEndsWithIt() {
    send(StationSettings.DEFAULT.withExpected(EXPECTED), RIGHT);
    assertThat(problems()).isEmpty();
    send(RIGHT.withPosition(at(0, 0.8), new Enu(0, 0, 0.8)));
    assertThat(problems()).extracting(ProblemStatus::cause).containsExactly("wrong_position");
    send(new AcceptNormal());
    assertThat(problems()).extracting(ProblemStatus::cause).containsExactly("wrong_position");
    send(RIGHT);
    assertThat(problems()).isEmpty();
  }

  @Test
  void otherEquipmentIsAProblemUntilItIsExpected() {
    send(StationSettings.DEFAULT.withExpected(EXPECTED), RIGHT);
    send(RIGHT.withAntenna("LEIAR25.R4      LEIT", "3"));
    assertThat(problems()).extracting(ProblemStatus::cause).containsExactly("metadata_change");
    assertThat(problems().get(0).text())
        .startsWith("The antenna is \"LEIAR25.R4 LEIT\", but \"TRM59800.00 SCIS\" is expected");
    Expectation edited = new Expectation(null, null, "leiar25.r4", "").orElse(EXPECTED);
    send(StationSettings.DEFAULT.withExpected(edited));
    assertThat(problems()).isEmpty();
    send(RIGHT.withAntenna("LEIAR25.R4      LEIT", "4"));
    assertThat(problems()).singleElement().asString().contains("serial number");
  }

  @Test
  void aRestartOfTheIngesterEndsNoProblem() {
    StationMetadata wrong =
        RIGHT.withReceiver("ZED-F9P", "", "").withPosition(at(1, 0.5), Enu.ZERO);
    send(StationSettings.DEFAULT.withExpected(EXPECTED), wrong);
    send(StationMetadata.UNKNOWN.withAntenna(RIGHT.antennaType(), ""));
    send(wrong);
    assertThat(run.alarms()).hasSize(1);
    assertThat(problems()).hasSize(2);
  }

  @Test
  void aProblemEndsWhenNothingIsExpectedAnyMore() {
    send(StationSettings.DEFAULT.withExpected(EXPECTED), RIGHT.withPosition(at(1, 0), Enu.ZERO));
    assertThat(problems()).hasSize(1);
    send(StationSettings.DEFAULT);
    assertThat(problems()).isEmpty();
  }

  @Test
  void aPositionThatComesBeforeItsAntennaHeightIsGivenAMinute() {
    StationMetadata withoutHeight = RIGHT.withPosition(at(0, 0.5), Enu.ZERO);
    send(settings("expect", SITE.origin()), RIGHT);
    sendFor(60, withoutHeight);
    send(RIGHT);
    assertThat(run.alarms()).isEmpty();
    send(withoutHeight);
    assertThat(run.causes()).containsExactly(Cause.WRONG_POSITION);
  }

  /** Sends the records, and then more epochs than a warm-up needs. */
  private void send(StationRecord... records) {
    sendFor(80, records);
  }

  private void sendFor(int seconds, StationRecord... records) {
    List.of(records).forEach(run);
    station.run(
        seconds,
        record -> {
          if (record instanceof Epoch epoch) {
            run.accept(SimulatedRuns.GPS.apply(epoch));
          }
        });
  }

  private List<ProblemStatus> problems() {
    return run.engine().status().health().problems();
  }

  private static Vector3 at(double eastMeters, double upMeters) {
    return SITE.origin().plus(SITE.toEcef(new Enu(eastMeters, 0, upMeters)));
  }

  private static StationSettings settings(String key, Vector3 position) {
    return switch (key) {
      case "position" -> new StationSettings(5, position, Map.of(), LeapSeconds.BUILT_IN, false);
      case "expect" ->
          StationSettings.DEFAULT.withExpected(new Expectation(position, null, "", ""));
      default -> StationSettings.DEFAULT;
    };
  }

  private static void feed(Run run, StationSettings settings, String name) {
    run.accept(settings);
    records(name).forEach(run);
  }

  private static List<StationRecord> records(String name) {
    return Recording.on(LocalDate.of(2018, 7, 12), SharedData.caseFile("rover/" + name + ".rtcm3"))
        .records();
  }
}
