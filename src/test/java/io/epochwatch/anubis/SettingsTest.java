package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.rinex.write.NavigationWriter;
import io.epochwatch.text.Decimals;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the effect of each filter and each {@code <qc>} setting on an Anubis report. */
class SettingsTest {
  private static final String NAVIGATION = "KMS300DNK_R_20221591000_01H_MN.rnx.gz";
  private static final String KMS3 = "KMS300DNK_R_20221591000_01H_30S_MO.crx";

  @TempDir Path folder;

  private Map<String, XtrRow> reyk(Object... arguments) throws IOException {
    return XtrRow.parse(Anubis.xtr(folder, Anubis.rinex(Anubis.REYK), arguments));
  }

  /** Ten minutes of RINEX 4 with orbits. */
  private Map<String, XtrRow> kms3(Object... arguments) throws IOException {
    List<Object> all = new ArrayList<>(List.of(":inp:rinexn", Anubis.rinex(NAVIGATION)));
    Collections.addAll(all, arguments);
    return XtrRow.parse(Anubis.xtr(folder, Anubis.rinex(KMS3), all.toArray()));
  }

  @Test
  void genFiltersTimeAndSystems() throws IOException {
    Map<String, XtrRow> rows =
        reyk(
            ":gen:beg",
            "2019-09-27 10:20:00",
            ":gen:end",
            "2019-09-27 10:29:30",
            ":gen:sys",
            "-GLO");

    assertThat(rows.get("Summary =TOTSUM").text()).contains("10:00:00 2019-09-27 10:59:00");
    assertThat(rows.get("Summary =GPSSUM").text()).contains("10:20:00    20    20 ");
    assertThat(rows.get("Observation =GNSSYS").text()).endsWith("3 GPS GAL BDS");
  }

  @Test
  void aSystemsListsFilterSatellitesAndSignals() throws IOException {
    Map<String, XtrRow> rows =
        reyk(
            ":gps:sat",
            "G01 G03",
            ":gps:attr",
            "C W",
            ":gal:band",
            "1 5",
            ":gal:type",
            "C L",
            ":bds:gobs",
            "C2I L7I");

    assertThat(rows.get("Observation =GPSSAT").field(1)).isEqualTo("2");
    assertThat(rows.get("Observation =GPSOBS").text())
        .endsWith("8 C1C C2W L1C L2W D1C D2W S1C S2W");
    assertThat(rows.get("Observation =GALOBS").text()).endsWith("4 C1C C5Q L1C L5Q");
    assertThat(rows.get("Observation =BDSOBS").text()).endsWith("2 C2I L7I");
  }

  @Test
  void aSectionThatIsOffLeavesItsColumnsEmptyAndANegativeOneFillsThem() throws IOException {
    Map<String, XtrRow> off = reyk(":qc:sec_mpx=0", ":qc:sec_pre=0");
    Map<String, XtrRow> hidden = reyk(":qc:sec_mpx=-1");

    assertThat(off.get("Summary =GPSSUM").field(16)).isEqualTo("-");
    assertThat(off.get("Summary =GPSSUM").field(10)).isEqualTo("-");
    assertThat(hidden.get("Summary =GPSSUM").field(16)).isEqualTo("19.3");
    assertThat(hidden.keySet()).noneMatch(id -> id.startsWith("Code"));
  }

  @Test
  void theLastShortPieceCounts() throws IOException {
    assertThat(reyk(":qc:int_gap=60", ":qc:int_pcs=3600", ":qc:sec_gap=2"))
        .containsKeys("Gaps  PCSLST 10:00:00", "Gaps  PCSLST 10:02:30");
  }

  @Test
  void theMultipathWindowAndTheColumnsCanBeSet() throws IOException {
    double usual = reyk().get("Code =GPSM1C").number(1);

    assertThat(reyk(":qc:mpx_nep=30").get("Code =GPSM1C").number(1)).isGreaterThan(usual);
    assertThat(reyk(":qc:mpx_lim=1").get("Code =GPSM1C").number(1)).isLessThan(usual);
    assertThat(reyk(":qc:col_sat=60").get("Code =GPSM1C").fields()).hasSize(61);
  }

  @Test
  void theMaskAndSatRecChangeWhatIsExpected() throws IOException {
    XtrRow usual = kms3(":qc:sec_sum=2").get("Summary =GPSC5Q");
    Map<String, XtrRow> masked = kms3(":qc:sec_sum=2", ":qc:ele_cut=25");
    XtrRow delivered = kms3(":qc:sec_sum=2", ":qc:sat_rec=true").get("Summary =GPSC5Q");

    assertThat(masked.get("Summary #TOTSUM").text()).endsWith("Exp>25 Hav>25 %Rt>25");
    assertThat(masked.get("Summary =GPSC5Q").number(5)).isLessThan(usual.number(5));
    assertThat(usual.number(7)).isLessThan(90);
    assertThat(delivered.number(7)).isEqualTo(100);
  }

  @Test
  void useHealthSaysWhatAnUnhealthySatelliteIsLeftOutOf() throws IOException {
    Path sick = folder.resolve("sick.rnx");
    List<Ephemeris> messages = new ArrayList<>();
    for (Ephemeris each :
        InputSet.scan(List.of(), List.of(Anubis.rinex(NAVIGATION)), ReadOptions.DEFAULT)
            .navigation()
            .records()) {
      if (each instanceof KeplerEphemeris k && k.satellite() == Satellite.parse("G05")) {
        messages.add(
            new KeplerEphemeris(
                k.satellite(),
                k.message(),
                k.referenceTime(),
                k.issue(),
                63,
                k.accuracyMeters(),
                k.clock(),
                k.elements(),
                k.harmonics()));
      }
    }
    try (OutputStream out = Files.newOutputStream(sick)) {
      NavigationWriter.write(out, messages, LeapSeconds.BUILT_IN, Instant.EPOCH);
    }
    List<String> found = new ArrayList<>();
    for (String use : List.of("position", "statistics", "all")) {
      Map<String, XtrRow> rows = kms3(":inp:rinexn", sick, ":qc:use_health=" + use);
      boolean inSky = !rows.get("Elevation  GPSELE 10:00:00").field(6).equals("-");
      found.add(rows.get("Observation =GPSSAT").field(6) + " " + inSky);
    }

    assertThat(found).containsExactly("G05 true", "- true", "- false");
  }

  @Test
  void indicatorsCountThePositionsWithinTheLimits() throws IOException {
    Map<String, XtrRow> rows = kms3("-g", ":qc:sec_kpi=2", ":qc:pos_int=30", ":qc:max_vpe=0.001");

    assertThat(rows.get("Key-parameter =GPS_EP").text()).contains("  19        0  100.000");
    assertThat(rows.get("Key-parameter =GPS_DH").field(1)).isEqualTo("19");
    assertThat(rows.get("Key-parameter =GPS_DV").field(1)).isEqualTo("0");
    assertThat(rows.get("Key-parameter  GPSKPI 10:00:30").field(5)).isEqualTo("DH-");
  }

  @Test
  void aKinematicReportOfAStationAtRestHasTheSameSky() throws IOException {
    String row = "Elevation  GPSELE 10:00:00";

    assertThat(kms3(":qc:pos_kin=true").get(row).text()).isEqualTo(kms3().get(row).text());
  }

  @Test
  void theXmlCanHoldTheEpochsAndTheMergedNavigationReadsBack() throws Exception {
    Path xml = folder.resolve("a.xml");
    Path merged = folder.resolve("merged.rnx");
    kms3("-e", ":out:xml", xml, ":out:rinexn", merged, ":gen:sys", "GAL", ":gal:nav", "FNAV");

    assertThat(Anubis.xml(xml).getElementsByTagName("sat").item(0).getTextContent().strip())
        .matches("(?s)\\d+\\s+\\d+\\s+\\d\\s+\\d\\s+\\d+\\.\\d.*");
    assertThat(
            InputSet.scan(List.of(), List.of(merged), ReadOptions.DEFAULT).navigation().records())
        .isNotEmpty()
        .allMatch(each -> ((KeplerEphemeris) each).message() == KeplerEphemeris.Message.FNAV);
  }

  @Test
  void countsOfFastDataAreScaledToOneHertz() throws IOException {
    Map<String, XtrRow> rows =
        XtrRow.parse(
            Anubis.xtr(folder, SharedData.file("rtcm/rover_5hz_msm7.rtcm3"), ":gen:int", 0));

    assertThat(rows).containsKey("Summary #NOTICE #3");
    assertThat(rows.get("Summary =GPSSUM").field(1)).isEqualTo("128");
    assertThat(rows.get("Gaps  SMPLST 21:01:20").field(1)).isEqualTo("0.2");
  }

  @Test
  void checkWritesTheSameReport() throws Exception {
    Path xml = folder.resolve("$(rec).xml");
    Cli check =
        Cli.run(
            "check",
            Anubis.rinex(KMS3),
            Anubis.rinex(NAVIGATION),
            "--xtr",
            "-",
            "--xml",
            xml,
            "--qc",
            "sec_sum=9,sec_snr=2");
    kms3(":qc:sec_sum=9", ":qc:sec_snr=2");

    assertThat(check.out()).isEqualTo(Files.readString(folder.resolve("report.xtr")));
    assertThat(Anubis.xml(folder.resolve("KMS300DNK.xml")).getTagName()).isEqualTo("QC_GNSS");
    assertThat(Cli.run("check", Anubis.rinex(KMS3), Anubis.rinex(Anubis.DELF), "--xtr", "-").err())
        .contains("put $(rec) in the name");
  }

  @ParameterizedTest
  @CsvSource({
    "0.125,2,0.12",
    "0.375,2,0.38",
    "2.675,2,2.67",
    "-0.0004,3,0.000",
    "-1.5,0,-2",
    "0.05,4,0.0500"
  })
  void numbersAreRoundedAsInC(double value, int decimals, String text) {
    assertThat(Decimals.fixed(value, decimals)).isEqualTo(text);
  }
}
