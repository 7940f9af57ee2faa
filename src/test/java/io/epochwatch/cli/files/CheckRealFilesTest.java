package io.epochwatch.cli.files;

import static io.epochwatch.SharedData.file;
import static io.epochwatch.cli.files.CheckCommandTest.check;
import static io.epochwatch.cli.files.CheckCommandTest.station;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests the options and outputs of {@code check} on real receivers' files from the shared test
 * data.
 */
class CheckRealFilesTest {
  private static final String DELF = "rinex/delf0010.21o";
  private static final String KMS = "rinex/KMS300DNK_R_20221591000_01H_30S_MO.crx";
  private static final String KMS_ORBITS = "rinex/KMS300DNK_R_20221591000_01H_MN.rnx.gz";
  private static final String CEDA = "rinex/CEDA00USA_R_20182100000_23H_15S_MO.rnx.gz";
  private static final String ALLOY = "rtcm/trimble_alloy_http_plain.rtcm3";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void theSummaryNamesTheStationAndGradesIt() {
    Cli run = check(file(KMS), file(KMS_ORBITS));

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .startsWith("KMS300DNK  2022-06-08 10:00:00 to 10:09:00 GPS time")
        .contains("SEPT POLARX5", "Code position, in metres from the declared position")
        .containsPattern("FAIL +Epochs .* 19 of 120, by the file's name")
        .doesNotContain("\033", "NaN", "Infinity");
  }

  @Test
  void navigationAmongTheInputsIsTheSameAsWithNav() throws IOException {
    assertThat(station(file(KMS_ORBITS), file(KMS)))
        .isEqualTo(station(file(KMS), "--nav", file(KMS_ORBITS)));
  }

  @Test
  void missingNavigationIsReportedAndTheRestStillWorks() throws IOException {
    JsonNode report = station(file(DELF));

    assertThat(report.get("notes").toString()).contains("No usable navigation data", "--nav");
    assertThat(report.at("/grades/completeness/verdict").asText()).isEqualTo("unknown");
    assertThat(report.at("/grades/multipath/measured").asDouble()).isBetween(0.1, 2.0);
    assertThat(report.get("epochs").asInt()).isEqualTo(105);
    assertThat(report.get("positions")).isEmpty();
  }

  @Test
  void slipsAreUnknownWithoutCarrierPhase() {
    assertThat(check(file("rinex/GEOP092I.24o.gz")).out())
        .contains("needs carrier phase", "unknown: there is no carrier phase");
  }

  @Test
  void navigationOfAnotherDayIsAsGoodAsNone() {
    assertThat(check(file(DELF), file(KMS_ORBITS)).out())
        .contains("No usable navigation data for this time");
  }

  @Test
  void everyOutputIsWrittenInOneRun() throws IOException {
    Path events = folder.resolve("events.jsonl");
    Path json = folder.resolve("report.json");
    Path html = folder.resolve("report.html");

    Cli run =
        check(
            file(CEDA),
            file("rinex/ELKO00USA_R_20182100000_01D_MN.rnx.gz"),
            "--events",
            events,
            "--json",
            json,
            "--html",
            html);

    assertThat(run.out())
        .containsPattern("FAIL +Epochs +81.16 %")
        .contains("814, the longest 29 min until 00:47:30", "of recent epochs are missing");
    assertThat(Files.readAllLines(events))
        .filteredOn(line -> line.contains("\"type\":\"gap\""))
        .hasSize(814);
    JsonNode report = JSON.readTree(json.toFile()).at("/stations/0");
    assertThat(report.get("epochs").asInt()).isEqualTo(4675);
    assertThat(report.get("pieces")).hasSize(2);
    assertThat(report.get("skyCells")).isNotEmpty();
    assertThat(Files.readString(html))
        .contains(
            "Satellite tracks",
            "Satellite availability",
            "C/N0 against elevation",
            "class=\"episode\"")
        .doesNotContain("<script", "src=", "url(", "http", "NaN", "Infinity");
  }

  @Test
  void aCaptureIsReportedWithItsFrames() throws IOException {
    JsonNode report = station(file(ALLOY));

    assertThat(report.get("firstEpoch").asText()).isEqualTo("2024-08-18T21:14:25");
    assertThat(report.at("/stream/crcErrors").asInt(-1)).isZero();
    assertThat(report.at("/stream/messages")).isNotEmpty();
    assertThat(report.get("latencySeconds").isNull()).isTrue();
  }

  @Test
  void aCaptureWithoutAWeekAsksForTheDate() throws IOException {
    Path capture = file("rtcm/topcon_netg3a_legacy.rtcm3");

    assertThat(check(capture).status()).isEqualTo(2);
    assertThat(check(capture).err()).contains("--date");
    assertThat(station(capture, "--date", "2018-01-01").get("firstEpoch").asText())
        .startsWith("2018-01-01");
  }

  @Test
  void filtersNarrowTheTimeTheSystemsAndTheRate() throws IOException {
    JsonNode report =
        station(
            file(DELF),
            "--from",
            "2021-01-01T00:10",
            "--to",
            "2021-01-01T00:30",
            "--systems",
            "R",
            "--interval",
            60);

    assertThat(report.get("firstEpoch").asText()).isEqualTo("2021-01-01T00:10:00");
    assertThat(report.get("epochs").asInt()).isEqualTo(20);
    assertThat(report.get("gaps").asInt()).isZero();
    assertThat(report.get("systems").fieldNames()).toIterable().containsExactly("GLONASS");
  }

  @Test
  void aHigherMaskExpectsFewerObservations() throws IOException {
    String expected = "/systems/GPS/signals/1C/expectedAboveMask";

    assertThat(station(file(KMS), file(KMS_ORBITS), "--mask", 40).at(expected).asInt())
        .isPositive()
        .isLessThan(station(file(KMS), file(KMS_ORBITS)).at(expected).asInt());
  }

  @Test
  void onlyARequestedLimitChangesTheExitStatus() {
    Cli strict = check(file(CEDA), "--to", "2018-07-29T01:00", "-q", "--strict");

    assertThat(strict.status()).isEqualTo(1);
    assertThat(strict.out()).isEmpty();
    assertThat(strict.err()).contains("CEDA00USA: Epochs", "must be at least 99 %");
    assertThat(check(file(CEDA), "--to", "2018-07-29T01:00").status()).isZero();
    assertThat(check(file(DELF), "--to", "2021-01-01T00:50", "--fail-on", "epochs").status())
        .isZero();
    assertThat(check(file(DELF), "--fail-on", "completeness").err())
        .contains("could not be graded");
  }

  @Test
  void whatPrecedesDamageIsReportedAsPartial() throws IOException {
    Path html = folder.resolve("report.html");

    Cli run = check(file("rinex/hubu00DEU_R_20230931500_01H_30S_MO.crx"), "--html", html);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("30S_MO.crx, line 1263");
    assertThat(run.out()).contains("PARTIAL", "Galileo");
    assertThat(Files.readString(html)).contains("Partial report.");
  }

  @Test
  void severalStationsGetAnOverviewThatLeadsToEach() throws IOException {
    Path html = folder.resolve("network.html");

    Cli run = check(file(ALLOY), file(CEDA), "--systems", "E", "--html", html);

    assertThat(run.out()).containsPattern("All 2 reports, worst first\n.*\n +CEDA00USA .* 81.16!");
    assertThat(Files.readString(html))
        .containsSubsequence(
            "<h1>2 stations</h1>", "<b>Of 2 stations, ", "CEDA00USA</a>: ", "<table")
        .contains("<a href=\"#report-2\">CEDA00USA</a>")
        .containsPattern("id=\"report-2\">.{0,80}<h1>CEDA00USA");
  }

  @Test
  void aSingleEpochGivesEveryOutput() throws IOException {
    Path html = folder.resolve("one.html");

    JsonNode report =
        station(file(KMS), file(KMS_ORBITS), "--to", "2022-06-08T10:00:10", "--html", html);

    assertThat(report.get("epochs").asInt()).isOne();
    assertThat(Files.readString(html)).doesNotContain("NaN", "Infinity");
  }
}
