package io.epochwatch.anubis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Monitor;
import io.epochwatch.SharedData;
import io.epochwatch.anubis.config.OutputName;
import io.epochwatch.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the {@code anubis} command's arguments and XML configuration, both valid and invalid. */
class ConfigurationTest {
  @TempDir Path folder;

  private Path config(String body) throws IOException {
    return Files.writeString(folder.resolve("config.xml"), body.replace("DIR", folder.toString()));
  }

  @Test
  void aConfigurationInTheFormOfThePaperRunsUnchanged() throws Exception {
    Files.createDirectory(folder.resolve("RINEX"));
    for (String site : List.of("brux", "gope", "mate", "wtzr")) {
      Files.copy(Anubis.rinex(Anubis.DELF), folder.resolve("RINEX/" + site + "0010.21o"));
    }
    Files.copy(Anubis.rinex("cbw10010.21n.gz"), folder.resolve("RINEX/brdm0010.21p"));
    config(
        """
        <?xml version="1.0" encoding="UTF-8" standalone="yes" ?>
        <!DOCTYPE config>
        <config>
         <gen>
          <beg> "2021-01-01 00:00:00" </beg>  <!-- begin -- GPS time -->
          <end> "2021-01-01 23:59:30" </end>
          <sys> GPS GLO GAL BDS SBS QZS </sys>
          <int> 30 </int>
          <rec> BRUX GOPE MATE </rec>
         </gen>
         <inputs>
          <rinexo> file://RINEX/brux0010.21o file://RINEX/gope0010.21o </rinexo>
          <rinexo> file://RINEX/mate0010.21o
                   file://RINEX/wtzr0010.21o </rinexo>
          <rinexn> file://RINEX/brdm0010.21p </rinexn>
         </inputs>
         <qc sec_sum="9" sec_hdr="1" sec_est="1" sec_obs="1" sec_gap="1" sec_bnd="1" sec_pre="1"
             sec_ele="1" sec_mpx="1" int_stp="1200" int_gap="600" int_pcs="1800"
             mpx_nep="20" mpx_lim="3.0" />
         <outputs verb="1">
          <log> /dev/stdout </log>
          <xtr> $(rec).xtr </xtr>
          <xml> $(rec).xml </xml>
         </outputs>
        </config>
        """);
    List<String> command = new ArrayList<>(Monitor.java(Main.class));
    command.addAll(List.of("-x", "config.xml"));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(log).isZero();
    assertThat(log).contains("wrote MATE.xml", "does not name WTZR", "its marker is DELFT-16");
    assertThat(folder.resolve("WTZR.xtr")).doesNotExist();
    for (String site : List.of("BRUX", "GOPE", "MATE")) {
      Map<String, XtrRow> rows = XtrRow.parse(Files.readString(folder.resolve(site + ".xtr")));
      assertThat(rows)
          .containsKeys("Summary =MSKG08", "Code =GPSMP1", "Elevation  GPSELE 00:20:00");
      assertThat(rows.get("Summary =GPSSUM").text()).contains("  2880   105   105 ");
      assertThat(Anubis.xml(folder.resolve(site + ".xml")).getAttribute("gml:id")).startsWith(site);
    }
  }

  @Test
  void overridesWinAndTheSavedConfigurationGivesTheSameReport() throws IOException {
    Path file = config("<config><gen><int>30</int></gen><qc sec_sum='1'/><out/></config>");
    Path saved = folder.resolve("saved.xml");
    String first =
        Anubis.xtr(
            folder,
            Anubis.rinex(Anubis.DELF),
            "-x",
            file,
            ":gen:int",
            60,
            ":qc:sec_sum=2",
            "-Z",
            saved);
    Files.delete(folder.resolve("report.xtr"));

    assertThat(first).contains("Summary statistics (v.2)", "  60.00 ");
    assertThat(saved).content().contains("<int>60</int>", "mpx_nep=\"15\"", "<outputs ");
    assertThat(Cli.run("-x", saved).status()).isZero();
    assertThat(folder.resolve("report.xtr")).hasContent(first);
    assertThat(folder.resolve("log")).content().contains("<int> leaves out 52 of 105 epochs");
  }

  @Test
  void theTemplateHoldsTheDefaultsAndNothingWithoutEffect() throws IOException {
    String plain = Anubis.xtr(folder, Anubis.rinex(Anubis.DELF));
    Path template = config(Cli.run("anubis", "-X").err());

    assertThat(Anubis.xtr(folder, Anubis.rinex(Anubis.DELF), "-x", template)).isEqualTo(plain);
    assertThat(folder.resolve("log")).content().doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
  void theEncodingAndLineEndsOfAConfigurationDoNotMatter(String encoding) throws IOException {
    String text = "\r\n<config>\r\n<!-- Pecný -->\r\n<rec id='DELF' name='A&amp;B' />\r\n</config>";
    String mark = encoding.startsWith("UTF") ? Character.toString(0xFEFF) : "";
    Path file = Files.write(folder.resolve("c.xml"), (mark + text).getBytes(encoding));

    assertThat(Anubis.xtr(folder, Anubis.rinex(Anubis.DELF), "-x", file)).contains("  A&B  ");
  }

  @Test
  void settingsWithoutEffectAreNamed() throws IOException {
    Path file =
        config(
            """
            <config><qc ele_new="true" sec_smu="2" mpx_nep="3" sec_kpi="1"/>
            <inputs><rinexc>igs.clk</rinexc></inputs><outputs><rinexn2>a.21n</rinexn2></outputs>
            <process minimum_elev="7"/><gps sigma_C="2"/></config>
            """);
    Anubis.xtr(folder, Anubis.rinex(Anubis.DELF), "-x", file, "-m");

    assertThat(folder.resolve("log"))
        .content()
        .contains(
            "line 1: no effect in <qc>: ele_new, sec_smu",
            "line 2: no effect in <inputs>: <rinexc>")
        .contains("<rinexn2>", "minimum_elev", "sigma_C", "-m has no effect")
        .contains("mpx_nep is out of range; 15 is used", "sec_kpi has no effect without -g");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <gen></inputs>                             | </inputs> does not close <gen> of line 2
          <qc sec_sum=2 />                           | sec_sum wants = and a value in quotes
          <!-- never closed                          | a comment is not closed
          <qc int_stp="0" />                         | int_stp wants a whole number from 1 to 86400, not '0'
          <qc mpx_lim="NaN" />                       | mpx_lim wants a number
          <qc pos_kin="maybe" />                     | pos_kin wants true or false
          <gen><int>-30</int></gen>                  | <int> wants a number from 0 to 86400
          <gen><beg>"2021-02-30 00:00:00"</beg></gen> | <beg> wants a time such as
          <gen><beg>2021-01-02</beg><end>2021-01-01</end></gen> | <end> wants a time after <beg>
          <gen><sys>GLX</sys></gen>                  | not 'GLX'
          <inp><rinexo>DIR/none.21o</rinexo></inp><out><xtr>-</xtr></out> | none.21o
          """)
  void anInvalidSettingIsReportedWithItsLine(String element, String message) throws IOException {
    Path file = config("<config>\n" + element + "\n</config>");
    Cli result = Anubis.run(folder, "-x", file);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(file + ", line 2: ", message).doesNotContain("\tat ");
  }

  @Test
  void anOverrideWithoutEffectIsNamed() throws IOException {
    Anubis.xtr(
        folder,
        Anubis.rinex(Anubis.DELF),
        ":inp:rinexc",
        "igs.clk",
        ":qc:sec_sum",
        "2",
        ":gen:int",
        "30");

    assertThat(folder.resolve("log"))
        .content()
        .contains(
            "argument :inp:rinexc: no effect in <inputs>: <rinexc>", "no effect in <qc>: <sec_sum>")
        .doesNotContain("<int>", "<xtr>", "<log>", "<rinexo>");
  }

  @ParameterizedTest
  @CsvSource({"--full", "--lite", "--summ", "--thin", "-z", "-1", "-e", "-g"})
  void anyFlagMayComeFirstWithoutTheCommandsName(String flag) {
    Path saved = folder.resolve("saved.xml");

    assertThat(Cli.run(flag, ":gen:int", "15", "-Z", saved).status()).isZero();
    assertThat(saved).content().contains("<int>15</int>");
  }

  @Test
  void navigationDataOfAnotherDayGivesAWarning() throws IOException {
    Anubis.xtr(folder, Anubis.rinex(Anubis.DELF), ":inp:rinexn", Anubis.rinex("brdc0300.02n"));

    assertThat(folder.resolve("log"))
        .content()
        .contains("DELF: no elevations or expected counts for GPS GLO; <rinexn> gives no orbits");
  }

  @Test
  void aDeclaredCodePageAndNoBreakSpacesAreUnderstood() throws IOException {
    String text =
        "<?xml version='1.0' encoding='windows-1251'?><config><gen><sys>GPS\u00a0GLO</sys></gen>"
            + "<rec\u00a0id='PULK' desc='Пулково'/></config>";
    Path file = Files.write(folder.resolve("config.xml"), text.getBytes("windows-1251"));
    Path saved = folder.resolve("saved.xml");

    assertThat(Anubis.run(folder, "-x", file, "-Z", saved).err()).isEmpty();
    assertThat(Files.readString(saved)).contains("GPS GLO", "Пулково");
  }

  @Test
  void aCaptureWithoutAWeekNumberAcceptsADate() throws IOException {
    Path capture = SharedData.file("rtcm/geopp_vrs_legacy_1012_first.rtcm3");

    assertThat(Anubis.xtr(folder, capture, "--date", "2017-04-18", ":gen:int", 1))
        .contains("=TOTSUM 2017-04-18 10:39:58");
  }

  @Test
  void aBadCommandLineIsRefused() {
    assertThat(Anubis.run(folder, "-x", folder.resolve("none.xml")))
        .matches(result -> result.status() == 2 && result.err().contains("none.xml"));
    assertThat(Anubis.run(folder, ":qc:col_sat=many").err()).contains("argument :qc:col_sat: ");
    assertThat(Anubis.run(folder, ":gen:int").err()).contains(":gen:int wants a value");
    assertThat(Anubis.run(folder).err()).contains("no input is named");
  }

  @Test
  void anExternalEntityIsNotResolved() throws IOException {
    Files.writeString(folder.resolve("private"), "hidden words");
    Path file =
        config(
            """
            <!DOCTYPE config [<!ENTITY other SYSTEM "file://DIR/private">]>
            <config><gen><sys>&other;</sys></gen></config>
            """);
    Cli result = Anubis.run(folder, "-x", file);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("line 2", "&other; is not resolved").doesNotContain("hidden");
  }

  @Test
  void aSiteNameCannotMoveAnOutputOutOfItsFolder() throws IOException {
    Path file = Files.copy(Anubis.rinex(Anubis.DELF), folder.resolve("..\\.0010.21o"));
    Cli result =
        Anubis.run(folder, ":inp:rinexo", file, ":out:xtr", folder.resolve("out/$(rec)/a.xtr"));

    assertThat(result.status()).isZero();
    assertThat(folder.resolve("out/____/a.xtr")).exists();
    assertThat(new OutputName("out/$(rec)/a").of("..")).isEqualTo(Path.of("out/__/a"));
  }

  @Test
  void noOutputReplacesAnInputOrAnotherSitesReport() throws IOException {
    Path copy = Files.copy(Anubis.rinex(Anubis.DELF), folder.resolve("copy0010.21o"));
    String two = copy + " " + Anubis.rinex(Anubis.DELF);

    assertThat(Anubis.run(folder, ":inp:rinexo", copy, ":out:xtr", copy).err())
        .contains("is one of the inputs");
    assertThat(copy).hasSameBinaryContentAs(Anubis.rinex(Anubis.DELF));
    assertThat(Anubis.run(folder, ":inp:rinexo", two, ":out:xtr", folder.resolve("one.xtr")).err())
        .contains("put $(rec) in the name");
  }

  @Test
  void aDamagedFileIsReportedAsFarAsItGoesAndHarmsNoOtherSite() throws IOException {
    byte[] whole = Files.readAllBytes(Anubis.rinex(Anubis.DELF));
    Path cut = Files.write(folder.resolve("half0010.21o"), Arrays.copyOf(whole, whole.length / 2));
    String inputs = cut + " " + Anubis.rinex(Anubis.DELF);
    Cli result =
        Anubis.run(folder, ":inp:rinexo", inputs, ":out:xtr", folder.resolve("$(rec).xtr"));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("half0010.21o, line ");
    assertThat(folder.resolve("HALF.xtr")).content().contains("=GPSSUM");
    assertThat(folder.resolve("DELF.xtr")).content().contains("   105   105   105");
    assertThat(Anubis.run(folder, "-t", ":inp:rinexo", cut).err()).startsWith("*** ");
  }
}
