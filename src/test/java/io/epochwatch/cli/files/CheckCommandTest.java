package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the options and outputs of {@code check} on simulated data: 15 minutes at 30 s, with two
 * epochs missing.
 */
class CheckCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Scenario SCENARIO =
      Simulated.healthy().every(30).with(Fault.outage(600, 660));

  @TempDir static Path inputs;
  private static Path observations;
  private static Path navigation;
  private static Path capture;

  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    Simulated.Rinex files = Simulated.rinex(inputs, "SIM", SCENARIO, 900);
    observations = files.observations();
    navigation = files.navigation();
    capture = Simulated.capture(inputs, "LIVE", SCENARIO, 900);
  }

  static Cli check(Object... arguments) {
    return Cli.run(Stream.concat(Stream.of("check"), Stream.of(arguments)).toArray());
  }

  static JsonNode station(Object... arguments) throws IOException {
    Cli run = check(Stream.concat(Stream.of("--json", "-"), Stream.of(arguments)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return JSON.readTree(run.out()).at("/stations/0");
  }

  @Test
  void theSummaryNamesTheStationAndGradesIt() {
    Cli run = check(observations, navigation);

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .startsWith("SIM  2025-03-05 01:00:00 to 01:14:30 GPS time")
        .contains(SimulatedStation.RECEIVER, "50.00000° N, 10.00000° E")
        .containsPattern("FAIL +Epochs +93.33 %.* 28 of 30")
        .containsPattern("pass +Cycle slips")
        .doesNotContain("\033", "NaN", "Infinity");
  }

  @Test
  void navigationAmongTheInputsIsTheSameAsWithNav() throws IOException {
    assertThat(station(navigation, observations))
        .isEqualTo(station(observations, "--nav", navigation));
  }

  @Test
  void withoutNavigationCompletenessIsUnknownAndTheRestStillWorks() throws IOException {
    JsonNode report = station(observations);

    assertThat(report.get("notes").toString()).contains("No usable navigation data", "--nav");
    assertThat(report.at("/grades/completeness/verdict").asText()).isEqualTo("unknown");
    assertThat(report.get("epochs").asInt()).isEqualTo(28);
    assertThat(report.get("positions")).isEmpty();
  }

  @Test
  void aCaptureIsReportedWithItsFramesAndItsOwnOrbits() throws IOException {
    JsonNode report = station(capture);

    assertThat(report.get("epochs").asInt()).isEqualTo(28);
    assertThat(report.at("/stream/crcErrors").asInt(-1)).isZero();
    assertThat(report.at("/stream/messages")).isNotEmpty();
    assertThat(report.at("/positions/All/fixes").asInt()).isEqualTo(28);
  }

  @Test
  void eventsGoToStandardOutputOneALine() throws IOException {
    String out = check(observations, "--events", "-").out();

    List<JsonNode> events = JSON.readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
    assertThat(out).hasLineCount(events.size());
    assertThat(events)
        .filteredOn(event -> event.get("type").asText().equals("gap"))
        .extracting(gap -> gap.get("gpsTime").asText() + " " + gap.get("missedEpochs"))
        .containsExactly("2025-03-05T01:11:00 2");
  }

  @Test
  void filtersNarrowTheTimeTheSystemsAndTheRate() throws IOException {
    JsonNode report =
        station(
            observations,
            "--from",
            "2025-03-05T01:02",
            "--to",
            "2025-03-05T01:08",
            "--systems",
            "E",
            "--interval",
            60);

    assertThat(report.get("firstEpoch").asText()).isEqualTo("2025-03-05T01:02:00");
    assertThat(report.get("epochs").asInt()).isEqualTo(6);
    assertThat(report.get("gaps").asInt()).isZero();
    assertThat(report.get("systems").fieldNames()).toIterable().containsExactly("Galileo");
  }

  @Test
  void aHigherMaskExpectsFewerObservations() throws IOException {
    String expected = "/systems/GPS/signals/1C/expectedAboveMask";

    assertThat(station(capture, "--mask", 40).at(expected).asInt())
        .isPositive()
        .isLessThan(station(capture).at(expected).asInt());
  }

  @Test
  void onlyARequestedLimitChangesTheExitStatus() {
    Cli strict = check(capture, "-q", "--strict");

    assertThat(strict.status()).isEqualTo(1);
    assertThat(strict.out()).isEmpty();
    assertThat(strict.err()).contains("LIVE: Epochs", "must be at least 99 %");
    assertThat(check(capture, "--fail-on", "slips").status()).isZero();
    assertThat(check(observations, "--fail-on", "completeness").err())
        .contains("could not be graded");
  }

  @ParameterizedTest
  @CsvSource({
    "--mask, 90, --mask must be",
    "--mask, NaN, --mask must be",
    "--systems, X, --systems wants",
    "--interval, 0, --interval must be",
    "--from, yesterday, --from wants a time",
    "--from, 2030-01-01, the filters leave no observations",
    "--date, 2021-02-30, --date wants a date",
    "--fail-on, beauty, --fail-on",
    "--html, /no/such/folder/report.html, /no/such/folder"
  })
  void badUsageIsNamed(String option, String value, String message) {
    Cli run = check(observations, option, value);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("Exception");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path copy = Files.copy(observations, folder.resolve("copy.rnx"));

    assertThat(check(copy, "--json", copy).err()).contains("is one of the inputs");
    assertThat(copy).hasSameBinaryContentAs(observations);
  }

  @Test
  void foreignFilesAreNamedAndTheOthersGoOn() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty.rnx"));
    Path letter = Files.writeString(folder.resolve("letter.21o"), "Dear operator,\n".repeat(50));

    Cli run = check(empty, letter, folder.resolve("absent.rnx"), observations);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().lines()).hasSize(3);
    assertThat(run.err()).contains("empty.rnx", "letter.21o", "absent.rnx");
    assertThat(run.out()).startsWith("SIM");
  }

  @Test
  void hostileNamesStayText() throws IOException {
    String hostile = "<script>\"&\033[2J";
    String field = hostile + " ".repeat(20 - hostile.length());
    Path rinex =
        Files.writeString(
            folder.resolve("<script>\n.obs"),
            Files.readString(observations)
                .replaceAll("(?m)^.{20}(.{40}MARKER NAME)", field + "$1")
                .replaceAll("(?m)^(.{20}).{20}(.{20}ANT # / TYPE)", "$1" + field + "$2"));
    Path json = folder.resolve("report.json");
    Path html = folder.resolve("report.html");

    Cli run = check(rinex, capture, "--json", json, "--html", html);

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("<script>").doesNotContain("\033");
    assertThat(Files.readString(html))
        .contains("&lt;script&gt;&quot;&amp;")
        .doesNotContainIgnoringCase("<script");
    assertThat(JSON.readTree(json.toFile()).at("/stations/0/metadata/antennaType").asText())
        .startsWith("<script>\"&");
  }
}
