package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs {@code check} and {@code convert} on real files that were cut and edited to show one fault
 * each.
 */
class FileCasesTest {
  @TempDir Path folder;

  private static Path file(String name) {
    return SharedData.caseFile("files/" + name);
  }

  private Checked check(String name) throws IOException {
    return Checked.of(folder, file(name), "--nav", file("esbc.nav"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cut-day|0|16|epochs|fail|16 of 2,880",
        "half-rate.rnx|0|8|epochs|fail|gives an interval of 30 s",
        "header-far-off.rnx|0|40|position|fail|8,021 km",
        "utc-tags.rnx|0|39|position|fail|UTC labelled as GPS time",
        "stray-first.rnx|0|39|epochs|pass|the epoch dated 1980-01-06",
        "stray-last.rnx|0|39|epochs|pass|the epoch dated 2040-02-09",
        "bad-line-count.rnx|2|15|epochs|fail|line 79",
        "bad-line-cut.rnx|2|15|epochs|fail|line 62",
        "bad-line-nan.rnx|2|15|epochs|fail|line 62",
        "bad-line-headerline.rnx|2|16|epochs|pass|line 59",
        "impossible-sign.rnx|0|24|multipath|unknown|it has the wrong sign",
        "impossible-swapped.rnx|0|24|slips|pass|in the wrong order",
        "impossible-undeclared.rnx|0|24|completeness|unknown|more columns than",
        "code-ms-apart.rnx|0|40|position|pass|GPS 2L: 320 codes lie whole milliseconds",
        "flag6.21o|0|6|epochs|pass|6 of 6",
        "endmark.rnx|0|4|epochs|pass|4 of 4"
      })
  void eachCaseHasItsResult(
      String name, int status, int epochs, String grade, String verdict, String words)
      throws IOException {
    Checked checked = check(name).says(words);
    assertThat(checked.run().status()).isEqualTo(status);
    assertThat(checked.at("/epochs").asInt()).isEqualTo(epochs);
    assertThat(checked.verdict(grade)).isEqualTo(verdict);
    assertThat(checked.all().findValues("cn0DbHz")).allMatch(value -> value.asDouble() < 60);
    assertThat(checked.all().findValues("longMultipathMeters"))
        .allMatch(value -> value.asDouble() < 1);
  }

  @ParameterizedTest
  @CsvSource({
    "position-other-continent, position, fail",
    "position-100m-off, position, fail",
    "position-stops, position, fail",
    "frozen, epochs, fail",
    "late-ephemerides, completeness, unknown"
  })
  void aCaptureIsGradedLikewise(String name, String grade, String verdict) throws IOException {
    Path capture = SharedData.caseFile("streams/" + name + ".rtcm3");
    assertThat(Checked.of(folder, capture, "--date", "2018-07-14").verdict(grade))
        .isEqualTo(verdict);
  }

  @Test
  void orbitsWithoutClocksLeaveThePositionUnknown() throws IOException {
    Checked checked = Checked.of(folder, file("no-clocks.rnx"), "--nav", file("no-clocks.sp3"));
    assertThat(checked.says("the SP3 orbits have no clocks").verdict("position"))
        .isEqualTo("unknown");
    assertThat(checked.verdict("completeness")).isEqualTo("pass");
  }

  @Test
  void anEventWithItsFlagInTheColumnOfVersion3IsRead() throws IOException {
    Checked checked = Checked.of(folder, file("convbin-event.21o")).says("the marker changes from");
    assertThat(checked.run().status()).isZero();
    assertThat(checked.at("/epochs").asInt()).isEqualTo(10);
    assertThat(checked.at("/metadata/receiverType").asText()).isEqualTo("LEICA GR50");
  }

  @Test
  void aCaptureOfSaturdayNightIsDatedByTheWeekInWhichItsEphemeridesWereSent() throws IOException {
    Checked checked = Checked.of(folder, SharedData.caseFile("rover/saturday-night-1019.rtcm3"));
    assertThat(checked.says("may be a week off").at("/firstEpoch").asText())
        .startsWith("2018-07-14T23:50:18");
  }

  @Test
  void theStepOfTheClocksBetweenTwoSp3FilesIsNoIncident() throws IOException {
    Checked checked =
        Checked.of(
            folder,
            file("midnight"),
            SharedData.file("days/WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz"),
            SharedData.file("days/WUM0MGXFIN_20200020000_01D_15M_ORB.SP3.gz"));
    assertThat(checked.run().out()).startsWith("No incidents  3 stations were compared");
    assertThat(checked.verdict("position")).isEqualTo("pass");
  }

  @Test
  void twoOrbitsAreTooFewForAVerdict() throws IOException {
    Checked few = Checked.of(folder, file("half-the-satellites.rnx"), file("two-orbits.nav"));
    assertThat(few.says("observations have no orbit").verdict("completeness")).isEqualTo("unknown");
    assertThat(check("half-the-satellites.rnx").verdict("completeness")).isEqualTo("fail");
  }

  @ParameterizedTest
  @ValueSource(strings = {"persystem", "epoch-in-two-records.rnx"})
  void systemsAreMergedAlsoInACopy(String name) throws IOException {
    Path copy = folder.resolve("copy.rnx");
    assertThat(Cli.run("convert", file(name), "-o", copy).status()).isZero();
    for (Checked checked : List.of(check(name), Checked.of(folder, copy))) {
      assertThat(checked.at("/systems/GPS/epochs").asInt()).isEqualTo(12);
      assertThat(checked.at("/systems/Galileo/epochs").asInt()).isEqualTo(12);
    }
  }

  @Test
  void aBaseAndItsRoverAreTwoStations() throws IOException {
    assertThat(Checked.of(folder, file("base/1.obs"), file("rover/1.obs")).all().get("stations"))
        .map(station -> station.get("station").asText() + " " + station.get("epochs"))
        .containsExactly("BASE 6", "ROVER 6");
  }

  @Test
  void version3RecordsAreReadUnderAVersion2Header() throws IOException {
    Checked mixed = Checked.of(folder, file("endmark.rnx"), file("v211-mixed.nav"));
    assertThat(mixed.all()).isEqualTo(check("endmark.rnx").all());
  }

  @Test
  void eventMarksAreKept() throws IOException {
    Path copy = folder.resolve("copy.rnx");
    Cli.run("convert", file("event-marks.rnx"), "-o", copy);
    assertThat(Files.readAllLines(copy))
        .contains("> 2020 06 25 00 01 12.3456789  5  0", "> 2020 06 25 00 02 41.5000000  5  0");
  }
}
