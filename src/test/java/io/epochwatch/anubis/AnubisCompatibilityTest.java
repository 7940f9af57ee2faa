package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.figures.FigureCollector;
import io.epochwatch.anubis.figures.PositionSolutions;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that configurations and scripts written for Anubis work unchanged, mostly on half an hour
 * of simulated data.
 */
class AnubisCompatibilityTest {
  private static final String LONG_NAME = "SIMU00DEU_R_20250640100_30M_30S_MO.rnx";
  private static final Scenario SCENARIO = Simulated.healthy().every(30);

  @TempDir static Path inputs;
  private static Simulated.Rinex files;
  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    files = Simulated.rinex(inputs, "SIMU", SCENARIO, 1800);
  }

  @ParameterizedTest
  @ValueSource(strings = {"GPS GLO GAL BDS QZS SBS IRN GNS", "GNS", "-GNS"})
  void theSystemsOfAnubissTemplateKeepEverything(String systems) throws IOException {
    assertThat(xtr()).isEqualTo(xtr(":gen:sys", systems));
    assertThat(log()).doesNotContain("<sys>");
  }

  @Test
  void anUnknownWordInAListGivesAWarningAndStillAReport() throws IOException {
    String xtr =
        xtr(
            ":gen:sys",
            "GPS GAL GLX",
            ":gps:band",
            "1 2 X",
            ":gal:sat",
            "R01",
            ":qc:use_health=some",
            "--new",
            "7");

    assertThat(xtr).contains("=GPSSUM").doesNotContain("=GLOSUM", "=GALSUM");
    assertThat(log())
        .contains(
            "'GLX'",
            "'X'",
            "'R01'",
            "'some'",
            "--new has no effect",
            "the lists of <gal> leave no observation of GAL");
  }

  @Test
  void aSatelliteMayBeWrittenShort() throws IOException {
    int number = Simulated.records(SCENARIO, 30, Epoch.class).get(0).satellite(0).number();

    assertThat(XtrRow.parse(xtr(":gps:sat", number)).get("Observation =GPSSAT").field(1))
        .isEqualTo("1");
  }

  @Test
  void wholeCodesAreAddedToTheOtherListsOrStandAlone() throws IOException {
    assertThat(gpsTypes(":gps:band", "1", ":gps:gobs", "C2W L2W"))
        .contains("C1C", "L1C", "S1C", "C2W", "L2W")
        .doesNotContain("S2W");
    assertThat(gpsTypes(":gps:gobs", "C2W L2W")).containsExactly("C2W", "L2W");
  }

  @ParameterizedTest
  @CsvSource({":gps:band, 7", ":gps:attr, Z", ":gps:gobs, C9Z", ":gps:sat, G63", ":gps:type, P"})
  void aListThatRemovesAWholeSystemGivesAWarning(String list, String word) throws IOException {
    assertThat(xtr(list, word)).contains("=GALSUM").doesNotContain("=GPSSUM");
    assertThat(log()).contains("warning: SIMU: the lists of <gps> leave no observation of GPS");
  }

  @Test
  void aSystemListThatMatchesNothingNamesTheSystemsInTheData() {
    Cli run =
        Anubis.run(folder, ":inp:rinexo", files.observations(), ":out:xtr", "-", ":gen:sys", "IRN");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("<sys> leaves none of its systems, which are GPS");
  }

  @ParameterizedTest
  @CsvSource({LONG_NAME + ", SIMU", LONG_NAME + ", simu", "simu0640.25o, SIMU00DEU"})
  void aReportIsNamedAsRecWritesTheSite(String file, String site) throws IOException {
    Path copy = Files.copy(files.observations(), folder.resolve(file));
    Anubis.run(
        folder, ":inp:rinexo", copy, ":gen:rec", site, ":out:xtr", folder.resolve("$(rec).xtr"));

    assertThat(folder.resolve(site + ".xtr")).exists();
  }

  @Test
  void twoSitesUnderOneShortNameKeepTheirOwn() throws IOException {
    Path one = Files.copy(files.observations(), folder.resolve(LONG_NAME));
    Path other = Files.copy(one, folder.resolve(LONG_NAME.replace("00DEU", "10DEU")));
    Anubis.run(
        folder,
        ":inp:rinexo",
        one + " " + other,
        ":gen:rec",
        "SIMU",
        ":out:xtr",
        folder.resolve("$(rec).xtr"));

    assertThat(List.of(folder.resolve("SIMU00DEU.xtr"), folder.resolve("SIMU10DEU.xtr")))
        .allMatch(Files::exists);
    assertThat(log()).contains("SIMU stands for several sites");
  }

  @Test
  void theSolutionOfAllSystemsEndsBothGroupsOfPositions() throws IOException {
    Map<String, XtrRow> rows = XtrRow.parse(xtr(":inp:rinexn", files.navigation()));
    XtrRow all = rows.get("Estimated =XYZGNS");

    assertThat(rows.keySet())
        .containsSequence("Estimated =XYZBDS", "Estimated =XYZGNS", "Estimated =BLHGPS")
        .containsSequence("Estimated =BLHBDS", "Estimated =BLHGNS");
    assertThat(all.position().minus(SCENARIO.position()).length()).isLessThan(3);
    assertThat(all.field(7)).isEqualTo("2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--lite", "--summ", "--thin"})
  void theModesOfLaterReleasesWriteTheReport(String mode) throws IOException {
    Cli run =
        Cli.run(
            mode,
            ":inp:rinexo",
            files.observations(),
            ":out:xtr",
            "-",
            ":out:log",
            folder.resolve("log"));

    assertThat(run.status()).isZero();
    assertThat(run.out()).isEqualTo(xtr());
  }

  @Test
  void rinexn3IsWrittenAndAnOutputThatWeLackIsRefusedByName() throws IOException {
    Path merged = folder.resolve("merged.rnx");
    Cli alone =
        Anubis.run(
            folder, ":inp:rinexo", files.observations(), ":out:json", folder.resolve("a.json"));

    assertThat(
            Anubis.run(folder, ":inp:rinexn", files.navigation(), ":out:rinexn3", merged).status())
        .isZero();
    assertThat(merged).content().contains("RINEX VERSION / TYPE", "\nG");
    assertThat(alone.status()).isEqualTo(2);
    assertThat(alone.err()).contains("the output <json> is not written");
    assertThat(xtr(":out:json", folder.resolve("a.json"))).contains("=GPSSUM");
    assertThat(log()).contains("warning: the output <json> is not written");
  }

  @Test
  void rinexStrengthIndicatorsAreNotReportedAsSnr() throws IOException {
    // With the S types renamed to channel numbers, only the digits beside the phases are left.
    Path file =
        edited(
            line ->
                line.endsWith("OBS TYPES")
                    ? line.substring(0, 60).replaceAll(" S(\\d)", " X$1") + line.substring(60)
                    : line.matches("G\\d\\d .{35,}")
                        ? line.substring(0, 34) + "7" + line.substring(35)
                        : line);

    assertThat(XtrRow.parse(xtr(":qc:sec_snr=1"))).containsKey("Signal =GPSS1C");
    assertThat(XtrRow.parse(Anubis.xtr(folder, file, ":qc:sec_snr=1")).keySet())
        .contains("Signal #GNSSxx")
        .noneMatch(id -> id.startsWith("Signal ="));
  }

  @Test
  void theMarkerAndTheAgencyAreThoseOfTheHeader() throws IOException {
    String agency = "Institut Geographique Royal";
    Path file =
        edited(
            line ->
                line.contains("MARKER NAME")
                    ? "%-60sMARKER NAME".formatted("Roof-2")
                    : line.contains("OBSERVER / AGENCY")
                        ? "%-20s%-40sOBSERVER / AGENCY".formatted("A", agency)
                        : line);
    Map<String, XtrRow> rows = XtrRow.parse(Anubis.xtr(folder, file));

    assertThat(rows.get("Header =MARKER").field(1)).isEqualTo("Roof-2");
    assertThat(rows.get("Header =RNXAGE").text()).contains(agency);
  }

  @Test
  void aSignalWithoutBreaksHasARowOfZeros() throws IOException {
    XtrRow row = XtrRow.parse(xtr(":gen:end", "2025-03-05 01:00:30")).get("Preprocessing =GPSL1C");

    assertThat(row.text()).matches(".{27}( {13}0){5}");
  }

  @Test
  void theLastEpochFollowsTheIntervalButNotTheEnd() throws IOException {
    assertThat(xtr(":gen:int", 180, ":gen:end", "2025-03-05 01:10:00"))
        .contains("=TOTSUM 2025-03-05 01:00:00 2025-03-05 01:27:00");
  }

  @Test
  void theThirdWordOfTheFirstLineIsTheVersion() throws IOException {
    assertThat(xtr()).startsWith("# G-Nut/Anubis [2.3] format, written by Epochwatch");
  }

  /** GPS dates a message every two hours, so half an hour can use one and hold none. */
  @Test
  void theXmlCountsTheMessagesThatAreDatedInThePeriod() throws Exception {
    assertThat(gpsMessages()).endsWith(" 0").doesNotStartWith("0");
    assertThat(gpsMessages(":gen:beg", "2025-03-05 00:00:00", ":gen:end", "2025-03-05 02:00:00"))
        .doesNotEndWith(" 0");
  }

  /** The satellites and the messages. */
  private String gpsMessages(Object... span) throws Exception {
    Path file = folder.resolve("report.xml");
    xtr(
        Stream.concat(
                Stream.of(":inp:rinexn", files.navigation(), ":out:xml", file), Stream.of(span))
            .toArray());
    var gps =
        (org.w3c.dom.Element) Anubis.xml(file).getElementsByTagName("have").item(0).getParentNode();
    return gps.getAttribute("nsat") + " " + gps.getTextContent().strip();
  }

  private List<String> gpsTypes(Object... arguments) throws IOException {
    return XtrRow.parse(xtr(arguments)).get("Observation =GPSOBS").fields().stream()
        .skip(1)
        .map(field -> field.group())
        .toList();
  }

  private Path edited(UnaryOperator<String> change) throws IOException {
    return Files.write(
        folder.resolve("SIMU.rnx"),
        Files.readAllLines(files.observations()).stream()
            .map(line -> change.apply(line.stripTrailing()))
            .toList());
  }

  private String xtr(Object... arguments) throws IOException {
    return Anubis.xtr(folder, files.observations(), arguments);
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  @Test
  void aDayOfDitheredRangesGivesNearlyAllFixesAndTheirMean() throws IOException {
    Scenario old = Scenario.healthy(1, GpsTime.parse("1999-06-01T00:00:00")).at(50, 10).every(900);
    Random random = new Random(1);
    StationEngine engine =
        new StationEngine("SIMU", EngineOptions.of(EngineOptions.Scope.MEASUREMENTS), event -> {});
    FigureCollector collector =
        new FigureCollector(
            ReportRequest.of(QcSettings.of("test", List.of()), false),
            new TypeNames(List.of()),
            engine);
    for (StationRecord record : Simulated.records(old, 86_400, StationRecord.class)) {
      engine.accept(record instanceof Epoch epoch ? ditheredGps(epoch, random) : record);
    }
    PositionSolutions fixes = collector.finish("SIMU", List.of()).solutions().get(GnssSystem.GPS);

    assertThat(fixes.used()).isGreaterThan(90);
    assertThat(fixes.mean().minus(old.position()).length())
        .isLessThan(2 * fixes.scatterXyz().length() / Math.sqrt(fixes.used()))
        .isLessThan(8);
  }

  private static Epoch ditheredGps(Epoch epoch, Random random) {
    EpochBuilder builder = new EpochBuilder();
    for (int slot = 0;
        slot < epoch.satelliteCount() && epoch.satellite(slot).system() == GnssSystem.GPS;
        slot++) {
      double meters = 23 * random.nextGaussian();
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(
            epoch.satellite(slot),
            epoch.signal(row),
            epoch.codeMeters(row) + meters,
            Double.NaN,
            Double.NaN,
            45,
            0);
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }
}
