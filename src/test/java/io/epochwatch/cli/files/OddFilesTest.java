package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.input.Recorded;
import io.epochwatch.rinex.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests what {@code check} and {@code convert} make of faulty RINEX files. Each test takes the same
 * simulated file, 15 minutes at 30 s, and puts one fault into it.
 */
class OddFilesTest {
  private static final String LAST = "TIME OF LAST OBS";

  @TempDir static Path inputs;
  private static Path sound;
  private static Path orbits;

  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    Simulated.Rinex files = Simulated.rinex(inputs, "SIMU", Simulated.healthy().every(30), 900);
    sound = files.observations();
    orbits = files.navigation();
  }

  private static RinexText text() throws IOException {
    return RinexText.of(sound);
  }

  private Checked check(RinexText text, Object... options) throws IOException {
    return check(text.write(folder.resolve("SIMU.rnx")), options);
  }

  private Checked check(Path file, Object... options) throws IOException {
    return Checked.of(
        folder, Stream.concat(Stream.of(file, "--nav", orbits), Stream.of(options)).toArray());
  }

  private List<Epoch> converted(Object... files) {
    Path copy = folder.resolve("copy.out");
    Cli run = Cli.run(Stream.concat(Stream.of("convert", "-o", copy), Stream.of(files)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return Recorded.of(copy).epochs();
  }

  @Test
  void theUnchangedFilePassesEveryGradeWithoutWarnings() throws IOException {
    Checked checked = check(sound, "--strict", "--fail-on-unknown");
    assertThat(checked.run().status()).isZero();
    assertThat(checked.at("/grades").findValuesAsText("verdict")).hasSize(5).containsOnly("pass");
    assertThat(checked.at("/notes")).isEmpty();
    assertThat(checked.at("/leftOut")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "SIMU00DEU_R_20250640000_01D_30S_MO.rnx, 2880",
    "SIMU00DEU_R_20250640100_01H_30S_MO.rnx.gz, 120",
    "SIMU00DEU_R_20250640100_15M_01S_MO.rnx, 900",
    "simu0640.25o, 2880",
    "SIMU064B.25O, 120",
    "simu064b00.25d, 30",
    "simu0641.25o, 30",
    "simu064a.25o, 30"
  })
  void theFileNameSetsTheExpectedEpochs(String name, int due) throws IOException {
    Checked checked = check(text().write(folder.resolve(name)));
    assertThat(checked.at("/expectedEpochs").asInt()).isEqualTo(due);
    assertThat(checked.verdict("epochs")).isEqualTo(due == 30 ? "pass" : "fail");
    assertThat(checked.verdict("completeness")).isEqualTo(checked.verdict("epochs"));
  }

  @Test
  void aNameOfAnotherDayIsIgnoredWithAWarning() throws IOException {
    Checked checked =
        check(text().write(folder.resolve("simu0700.25o"))).says("its name stands for 2025-03-11");
    assertThat(checked.verdict("epochs")).isEqualTo("pass");
  }

  @Test
  void theHeaderOrTheOptionsSetTheExpectedEpochs() throws IOException {
    RinexText cut = text();
    cut.epochs().subList(10, 30).clear();
    check(cut)
        .says(
            "10 of 30, by the header",
            "20 epochs (10 min) after the last epoch",
            "but its header says");
    check(cut, "--from", "2025-03-05T00:00", "--to", "2025-03-05T02:00")
        .says("10 of 240, by the options");
    assertThat(check(cut, "--to", "2025-03-05T01:05").verdict("epochs")).isEqualTo("pass");
  }

  @Test
  void aRateThatFallsBelowTheHeadersIsMissingData() throws IOException {
    RinexText slower = text();
    for (int index = 28; index > 4; index -= 2) {
      slower.epochs().remove(index);
    }
    check(slower).says("18 of 30", "60 s apart, but its header gives an interval of 30 s");
    slower.set("INTERVAL", null).epochs().subList(0, 6).clear();
    assertThat(check(slower.set("TIME OF FIRST OBS", null)).verdict("epochs")).isEqualTo("pass");
  }

  @ParameterizedTest
  @CsvSource({"0, 1980", "0, 2040", "29, 1990", "29, 2040"})
  void anOutlyingDateAtAnEndLosesOneEpoch(int index, String year) throws IOException {
    RinexText text = text();
    List<String> epoch = text.epochs().get(index);
    epoch.set(0, epoch.get(0).replace("2025", year));
    Checked checked = check(text).says("the epoch dated " + year, "29 of 29");
    assertThat(checked.at("/leftOut/strayEpochs").asInt()).isOne();
  }

  @Test
  void completenessIsUnknownWhereMostOrbitsAreMissing() throws IOException {
    String few =
        Files.readString(orbits).replaceAll("(?m)^(?!G0[1-9])[A-Z]\\d\\d 20.*\n( .*\n)+", "");
    Path partial = Files.writeString(folder.resolve("few.nav"), few);
    Checked checked = Checked.of(folder, sound, partial, "--fail-on", "completeness");

    checked.says("% of the observations have no orbit", "% of GPS's");
    assertThat(checked.verdict("completeness")).isEqualTo("unknown");
    assertThat(checked.run().status()).isZero();
    assertThat(checked.run().err()).contains("warning", "could not be graded");
    assertThat(
            CheckCommandTest.check(sound, partial, "--fail-on", "completeness", "--fail-on-unknown")
                .status())
        .isOne();
  }

  @Test
  void oneEpochPassesNoGradeThatNeedsTwo() throws IOException {
    RinexText one = text().set(LAST, null).set("INTERVAL", null);
    one.epochs().subList(1, 30).clear();
    Checked checked = check(one, "--fail-on", "latency");
    assertThat(Stream.of("epochs", "slips", "multipath").map(checked::verdict))
        .containsOnly("unknown");
    assertThat(checked.run().err()).contains("Latency could not be graded");
  }

  @Test
  void aHeaderFarOffFailsThePosition() throws IOException {
    Checked checked =
        check(
            text().set("APPROX POSITION XYZ", " -2704376.0000 -4263209.0000  3884638.0000"),
            "--strict");
    assertThat(checked.verdict("position")).isEqualTo("fail");
    assertThat(checked.run().status()).isOne();
    assertThat(checked.run().err()).containsPattern("Position 8,\\d+ km, but must be within");
    assertThat(check(text().set("APPROX POSITION XYZ", null)).verdict("position"))
        .isEqualTo("unknown");
  }

  @ParameterizedTest
  @CsvSource({"GLO, GPS time labelled as UTC", "BDT, BeiDou time"})
  void aWrongTimeSystemFailsThePositionAndIsNamed(String system, String cause) throws IOException {
    Checked checked =
        check(text().editHeader(line -> line.replace("     GPS ", "     " + system + " ")))
            .says(cause);
    assertThat(checked.verdict("position")).isEqualTo("fail");
  }

  @Test
  void systemsInFilesOfTheirOwnAreMerged() throws IOException {
    Path day = folder.resolve("day");
    for (String system : List.of("G", "E", "R", "C")) {
      text()
          .editSatellites(line -> line.startsWith(system) ? line : null)
          .write(day.resolve("SIMU00DEU_R_20250640100_15M_30S_" + system + "O.rnx"));
    }
    assertThat(converted(day)).isEqualTo(Recorded.of(sound).epochs());
    assertThat(check(day).at("/systems")).isEqualTo(check(sound).at("/systems"));
  }

  @Test
  void aMergedCopyHasEachEventOnce() throws IOException {
    String shared = "> 2025 03 05 01 01 12.0000000  5  0";
    String own = "> 2025 03 05 01 02 12.0000000  5  0";
    for (String system : List.of("E", "G")) {
      RinexText text = text().editSatellites(line -> line.startsWith(system) ? line : null);
      text.epochs().get(2).add(shared);
      text.epochs().get(4).addAll(system.equals("G") ? List.of(own) : List.of());
      text.write(folder.resolve("day/SIMU00DEU_R_20250640100_15M_30S_" + system + "O.rnx"));
    }
    converted(folder.resolve("day"));
    assertThat(Files.readAllLines(folder.resolve("copy.out"))).containsOnlyOnce(shared, own);
  }

  @Test
  void aRemarkOnManyFilesIsMadeOnce() throws IOException {
    for (int piece = 0; piece < 3; piece++) {
      RinexText text = text().set("ANT # / TYPE", null);
      text.epochs().retainAll(List.copyOf(text.epochs().subList(10 * piece, 10 * piece + 10)));
      text.write(folder.resolve("day/piece" + piece + ".rnx"));
    }
    check(folder.resolve("day")).says("its header lacks ANT # / TYPE (likewise 2 more files)");
  }

  @Test
  void anEpochInSeveralRecordsIsOne() throws IOException {
    RinexText split = text().editSatellites(line -> line.startsWith("G") ? line : null);
    List<List<String>> others =
        text().editSatellites(line -> line.startsWith("G") ? null : line).epochs();
    for (int index = 0; index < others.size(); index++) {
      split.epochs().get(index).addAll(others.get(index));
    }
    assertThat(converted(split.write(folder.resolve("split.rnx"))))
        .isEqualTo(Recorded.of(sound).epochs());
  }

  @Test
  void twoStationsInFilesOfOneNameStayApart() throws IOException {
    Path base = text().set("MARKER NAME", "BASE").write(folder.resolve("base/1.obs"));
    Path rover = text().set("MARKER NAME", "ROVER").write(folder.resolve("rover/1.obs"));
    assertThat(Checked.of(folder, base, rover).all().get("stations"))
        .map(each -> each.get("station").asText())
        .containsExactly("BASE", "ROVER");

    Path north =
        Simulated.capture(
            Files.createDirectory(folder.resolve("north")),
            "log",
            Simulated.healthy().at(60, 10),
            20);
    Path south =
        Simulated.capture(
            Files.createDirectory(folder.resolve("south")), "log", Simulated.healthy(), 20);
    assertThat(Checked.of(folder, north, south).all().get("stations"))
        .map(each -> each.get("station").asText())
        .containsExactly("north-log", "south-log");
  }

  @Test
  void eachFaultIsListedAndLosesOnlyItsOwnEpoch() throws IOException {
    RinexText text = text();
    text.epochs().get(2).remove(3);
    text.epochs().get(7).set(2, text.epochs().get(7).get(2).substring(0, 25));
    text.epochs().get(12).set(0, "> garbled");
    Checked checked =
        check(text).says("a new epoch begins after", "is cut short", "an epoch is due");

    assertThat(checked.run().status()).isEqualTo(2);
    assertThat(checked.at("/damage")).hasSize(3);
    assertThat(checked.at("/epochs").asInt()).isEqualTo(27);
    assertThat(checked.at("/leftOut/damagedLines").asInt())
        .isEqualTo(IntStream.of(2, 7, 12).map(index -> text.epochs().get(index).size()).sum());
  }

  @Test
  void aFloodOfFaultsIsCountedRatherThanListed() throws IOException {
    RinexText text = text();
    text.epochs().subList(0, 25).forEach(epoch -> epoch.remove(1));
    assertThat(check(text).says("and 5 more faults").at("/damage")).hasSize(21);
  }

  @ParameterizedTest
  @CsvSource({
    "1, -1, GPS L1C: the phase runs against the code",
    "1, 0.19, GPS L1C: the phase changes 0.19 times as fast",
    "1, 0.0000004, GPS L1C: the phase does not follow the code",
    "0, 5.255, GPS C1C: the code is no satellite's range",
    "3, 1000000, GPS S1C: impossible as a signal strength"
  })
  void anImpossibleColumnIsNamedAndGivesNoFigure(int column, double factor, String note)
      throws IOException {
    Checked checked = check(text().scale("G", column, factor)).says(note);
    assertThat(checked.at("/leftOut/impossibleValues").asInt()).isGreaterThan(150);
    assertThat(checked.at("/systems/GPS/slips").asInt(-1)).isZero();
    assertThat(
            checked
                .at("/systems/GPS/signals/1C/" + (column == 3 ? "cn0DbHz" : "longMultipathMeters"))
                .asDouble())
        .isLessThan(column == 3 ? 1e-9 : 1);
    assertThat(checked.verdict("completeness")).isNotEqualTo("pass");
  }

  @Test
  void aCodeThatIsCopiedFromAnotherBandIsNamed() throws IOException {
    RinexText text =
        text()
            .editSatellites(
                line ->
                    line.startsWith("G") && line.length() > 81
                        ? line.substring(0, 67) + line.substring(3, 17) + line.substring(81)
                        : line);
    check(text).says("the code is a copy of another band's");
  }

  @Test
  void oneImpossibleValueFailsNoGrade() throws IOException {
    RinexText text = text();
    String line = text.epochs().get(9).get(1);
    text.epochs()
        .get(9)
        .set(
            1,
            line.substring(0, 35) + "*".repeat(14) + "  " + "       -45.000" + line.substring(65));
    Checked checked = check(text);
    assertThat(checked.at("/leftOut").toString())
        .isEqualTo("{\"impossibleValues\":1,\"overflowedValues\":1}");
    assertThat(checked.verdict("completeness")).isEqualTo("pass");
  }

  @Test
  void aFileJoinedToItselfCountsOnce() throws IOException {
    Path twice = Files.writeString(folder.resolve("twice.rnx"), Files.readString(sound).repeat(2));
    Checked checked = check(twice).says("30 of 30");
    assertThat(checked.at("/leftOut/repeatedEpochs").asInt()).isEqualTo(30);
    assertThat(converted(twice)).isEqualTo(Recorded.of(sound).epochs());
  }

  @Test
  void piecesInTheWrongOrderAreKeptWithAWarning() throws IOException {
    RinexText text = text();
    Collections.rotate(text.epochs(), 15);
    assertThat(check(text).says("time steps back from 2025-03-05T01:14:30").at("/epochs").asInt())
        .isGreaterThan(25);
  }

  @Test
  void aSatelliteWhoseCodeFitsNoOrbitIsNamed() throws IOException {
    check(text().scale("G01", 0, 1.0001)).says("code and orbit disagree: G01");
  }

  @Test
  void columnsBeyondTheTypesGetAWarning() throws IOException {
    RinexText text =
        text()
            .editSatellites(
                line ->
                    line.startsWith("G") ? String.format(Locale.ROOT, "%-600s1.000", line) : line);
    assertThat(check(text).says("GPS records have more columns").verdict("completeness"))
        .isEqualTo("unknown");
  }

  @ParameterizedTest
  @CsvSource({
    "MARKER NAME, , its header lacks MARKER NAME",
    "ANT # / TYPE, , its header lacks ANT # / TYPE",
    "MARKER NAME, WTZR, its header's marker is WTZR",
    "INTERVAL, 300, its header gives an interval of 300 s",
    "INTERVAL, often, INTERVAL cannot be read",
    "LEAP SECONDS, 13, the header has 13 leap seconds",
    "TIME OF LAST OBS, 2025 3 5 1 5 0.0, its header says 2025-03-05T01:05:00",
    "TIME OF FIRST OBS, 1980 1 6 0 0 0.0, its header says 1980-01-06",
    "GLONASS SLOT / FRQ #, '  2 R01  5 R02  5', different frequency channels"
  })
  void aFalseOrMissingHeaderLineIsToldAndCostsNoGrade(
      String label, @Nullable String content, String note) throws IOException {
    Checked checked =
        check(text().set(label, content).write(folder.resolve("simu064b00.25o"))).says(note);
    assertThat(checked.at("/grades").findValuesAsText("verdict")).containsOnly("pass");
  }

  @Test
  void aDeclaredSystemWithoutDataGetsAWarning() throws IOException {
    check(text().editSatellites(line -> line.startsWith("E") ? null : line))
        .says("has no value in it: Galileo");
  }

  @Test
  void filesThatGiveNoReportAreNamedInEveryOutput() throws IOException {
    Path day = folder.resolve("day");
    text().write(day.resolve("a.rnx"));
    Files.writeString(day.resolve("readme.txt"), "Thank you");
    Path empty = Files.createFile(folder.resolve("empty.rnx"));
    Checked checked = check(day, empty).says("readme.txt");
    assertThat(checked.all().get("unusable").toString()).contains("empty.rnx");
    assertThat(checked.html()).contains("empty.rnx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"copy.rnx", "copy.crx", "COPY.CRX.GZ"})
  void aCopyKeepsEventsLeapSecondsAndClockOffsets(String name) throws IOException {
    RinexText text = text().set("LEAP SECONDS", "    18");
    List<String> kept =
        new ArrayList<>(List.of(Texts.line("    18", "LEAP SECONDS").stripTrailing()));
    for (int index = 0; index < 5; index++) {
      List<String> epoch = text.epochs().get(index);
      epoch.set(0, epoch.get(0) + "      -0.00012345678" + index);
      kept.add(epoch.get(0));
    }
    List<String> events =
        List.of(
            "> 2025 03 05 01 01 12.3456789  5  1",
            Texts.line("shutter", "COMMENT").stripTrailing(),
            ">                              2  0");
    text.epochs().get(2).addAll(events);
    Path copy = folder.resolve(name);
    Path plain = folder.resolve("plain.rnx");

    assertThat(Cli.run("convert", text.write(folder.resolve("in.rnx")), "-o", copy).status())
        .isZero();
    assertThat(Cli.run("convert", copy, "-o", plain).status()).isZero();

    assertThat(Files.readAllLines(plain)).containsAll(kept).containsSequence(events);
    assertThat(Recorded.of(copy).epochs()).isEqualTo(Recorded.of(sound).epochs());
    assertThat(Recorded.of(copy).result().files().get(0).format().contains("Hatanaka"))
        .isEqualTo(!name.endsWith("rnx"));
    Cli.run("convert", copy, "-o", plain, "--from", "2025-03-05T01:02");
    assertThat(Files.readAllLines(plain)).doesNotContainAnyElementsOf(events);
  }

  @ParameterizedTest
  @ValueSource(strings = {"copy.rnx.Z", "copy.crx.bz2", "copy.zip", "copy.tar.gz"})
  void anUnsupportedOutputCompressionIsRefused(String name) {
    Cli run = Cli.run("convert", sound, "-o", folder.resolve(name));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(name, "this packing is not written");
    assertThat(folder).isEmptyDirectory();
  }
}
