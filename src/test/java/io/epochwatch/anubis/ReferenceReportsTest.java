package io.epochwatch.anubis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epochwatch.SharedData;
import io.epochwatch.anubis.XtrComparison.Exemption;
import io.epochwatch.input.unpack.UnpackedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Compares our reports with those that Anubis 2.3 wrote from the same real files. */
class ReferenceReportsTest {
  private static final String SETTINGS = ":qc:sec_sum=2 :qc:sec_gap=2 :qc:sec_pre=2 :qc:sec_snr=1";
  private static final String ESBC = "ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz";
  private static final String ESBC_NAVIGATION = "ESBC00DNK_R_20201770000_01D_MN.rnx.gz";

  private static final String OUR_SLIPS = "slips are the engine's";
  private static final String OUR_JUMPS = "Anubis misses jumps of code and phase together";
  private static final String OUR_FIXES = "positions are the engine's, with its own weights";
  private static final String LONGER_USE = "the engine uses a GLONASS message for 31 min, not 18";

  /** The known differences that apply to every report. */
  private static final List<Exemption> DELIBERATE =
      List.of(
          Exemption.of(OUR_SLIPS, "Summary =TOTSUM", 9),
          Exemption.of(OUR_SLIPS, "Summary =...SUM", 8, 12),
          Exemption.of(OUR_SLIPS, "Preprocessing =.*", 1, 2),
          Exemption.of(OUR_SLIPS, "Preprocessing  ...SLP .*"),
          Exemption.of(OUR_FIXES, "Estimated =(XYZ|BLH)...", 4, 5, 6, 7, 8),
          Exemption.of("only later releases solve all systems together", "Estimated =(XYZ|BLH)GNS"),
          Exemption.of("the mean azimuth is circular", "Elevation  ...AZI .*", 1));

  private static final List<Exemption> JUMPS =
      List.of(
          Exemption.of(OUR_JUMPS, "Summary =...SUM", 13),
          Exemption.of(OUR_JUMPS, "Preprocessing  CLKJMP .*"));

  private static final List<Exemption> CREATED =
      List.of(Exemption.of("Anubis reads hh:mm:ss one field late", "Header =RNXVER", 4));

  private static final List<Exemption> ESBC_DEFAULT =
      List.of(
          Exemption.of("Anubis has no multipath column for band 3", "Summary =GLOSUM", 18),
          Exemption.of("Anubis rotates the eccentricity wrongly", "Header =XYZECC", 1, 2, 3),
          Exemption.of("Anubis's BeiDou position is 12 m off", "Estimated =(XYZ|BLH)BDS", 1, 2, 3),
          Exemption.of("the engine has an orbit of C37 sooner", "Elevation  BDSELE 13:45:00", 1),
          Exemption.of("Anubis drops two sound messages", "Satellite  GPS... (09|11):29:36"));

  private static final List<Exemption> ESBC_IN_FULL =
      List.of(
          Exemption.of("the engine has an orbit of C37 sooner", "Summary =SKYC37.*"),
          Exemption.of(OUR_FIXES, "Estimated  POS.*", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13),
          Exemption.of("Anubis solves six BeiDou epochs fewer", "Estimated  POSBDS.*"),
          Exemption.of(
              "after a satellite's last message, we count that one",
              "Satellite  GALRED.*",
              IntStream.rangeClosed(1, 36).boxed().toArray(Integer[]::new)));

  @TempDir Path folder;

  @Test
  void esbcWithTheDefaults() throws IOException {
    compare("esbc-default.xtr", xtr(ESBC, List.of(ESBC_NAVIGATION), ""), ESBC_DEFAULT);
  }

  @Test
  void esbcWithEverySectionInFullAndItsXml() throws Exception {
    Path xml = folder.resolve("esbc.xml");
    String xtr =
        Anubis.xtr(
            folder,
            Anubis.rinex(ESBC),
            "-x",
            SharedData.file("anubis/esbc-all.config.xml"),
            ":inputs:rinexn",
            Anubis.rinex(ESBC_NAVIGATION),
            ":outputs:xml",
            xml);

    compare("esbc-all.xtr.gz", xtr, both(ESBC_DEFAULT, ESBC_IN_FULL));
    compareXml(Anubis.xml(SharedData.file("anubis/esbc-all.xml")), Anubis.xml(xml));
    Map<String, XtrRow> rows = XtrRow.parse(xtr);
    XtrRow slip = rows.get("Preprocessing  GPSSLP 01:13:30");
    assertThat(slip.field(1)).isEqualTo("G24");
    assertThat(slip.text()).hasSameSizeAs(rows.get("Preprocessing #GNSSLP").text());
    assertThat(rows.get("Header =XYZECC").text()).containsSubsequence("0.1210", "0.0180", "0.1780");
  }

  @Test
  void york() throws IOException {
    compare("york.xtr", xtr("york0440.15d", List.of(), SETTINGS), both(JUMPS, CREATED));
  }

  @Test
  void delf() throws IOException {
    compare(
        "delf.xtr",
        xtr(Anubis.DELF, List.of("cbw10010.21n.gz", "dlf10010.21g"), SETTINGS),
        both(
            both(JUMPS, CREATED),
            List.of(
                Exemption.of(LONGER_USE, "Elevation  GLO... 00:15:00"),
                Exemption.of(
                    "we know the channels of satellites that have no message",
                    "Code =GLOM..",
                    3,
                    10,
                    16,
                    25))));
  }

  @Test
  void usno() throws IOException {
    compare("usno.xtr", xtr("usno0200.05o", List.of("brdc0200.05n"), SETTINGS), CREATED);
  }

  @Test
  void reyk() throws IOException {
    String channels = "we take GLONASS channels from the header, and so have multipath";
    compare(
        "reyk.xtr",
        xtr(Anubis.REYK, List.of(), SETTINGS + " :qc:int_gap=60"),
        List.of(
            Exemption.of(channels, "Summary =GLOSUM", 16, 17),
            Exemption.of(channels, "Code =GLOM..")));
  }

  @Test
  void ceda() throws IOException {
    String r19 = "Anubis leaves R19 out of the counts, although all its messages are healthy";
    compare(
        "ceda.xtr",
        xtr(
            "CEDA00USA_R_20182100000_23H_15S_MO.rnx.gz",
            List.of("ELKO00USA_R_20182100000_01D_MN.rnx.gz"),
            SETTINGS + " :gen:int 15"),
        List.of(
            Exemption.of(r19, "Summary =GLO[CLS][12].", 1, 3, 4, 6, 7, 8),
            Exemption.of(r19, "Observation =GLOSAT", 1, 20),
            Exemption.of(LONGER_USE, "Elevation  GLO... 16:15:00")));
  }

  @Test
  void skyExactEndsThePassesThatAnubisRunsOnBelowTheHorizon() throws IOException {
    String settings = ":gen:sys GLO :gen:int 300 :qc:sec_sum=4 :qc:sky_exact=true";
    String xtr = xtr(ESBC, List.of(ESBC_NAVIGATION), settings);

    assertThat(xtr.lines().filter(line -> line.startsWith("=SKYR01"))).hasSize(3);
    assertThat(XtrRow.parse(xtr).get("Summary =GLOC1C").number(4)).isBetween(94.0, 98.0);
  }

  private String xtr(String observations, List<String> navigation, String settings)
      throws IOException {
    List<Object> arguments = new ArrayList<>(List.of(":inp:rinexn"));
    arguments.add(
        navigation.stream().map(name -> Anubis.rinex(name) + " ").collect(Collectors.joining()));
    arguments.addAll(Collections.list(new StringTokenizer(settings)));
    return Anubis.xtr(folder, Anubis.rinex(observations), arguments.toArray());
  }

  private static List<Exemption> both(List<Exemption> some, List<Exemption> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  private static void compare(String reference, String ours, List<Exemption> own)
      throws IOException {
    try (InputStream in = UnpackedFile.open(SharedData.file("anubis/" + reference))) {
      XtrComparison comparison =
          new XtrComparison(new String(in.readAllBytes(), UTF_8), ours, both(DELIBERATE, own));
      assertThat(ours).containsPattern("\\A# G-Nut/Anubis.* \\[2\\.3\\] ");
      assertThat(comparison.differences()).isEmpty();
      assertThat(own).as("exemptions that are still needed").allMatch(comparison::needed);
    }
  }

  /**
   * The same elements with the same attributes in the same order, and the values that must hold.
   */
  private static void compareXml(Element expected, Element actual) {
    NodeList theirs = expected.getElementsByTagName("*");
    NodeList ours = actual.getElementsByTagName("*");
    assertThat(tag(actual)).isEqualTo(tag(expected));
    assertThat(ours.getLength()).isEqualTo(theirs.getLength());
    String differing = "created|program|file_name|file_md5sum|cyc_slps|nslp|slps|gml:pos|axis";
    for (int index = 0; index < theirs.getLength(); index++) {
      Element a = (Element) theirs.item(index);
      Element b = (Element) ours.item(index);
      String name = a.getTagName();
      String parent = a.getParentNode().getNodeName();
      assertThat(tag(b)).isEqualTo(tag(a));
      if (a.getElementsByTagName("*").getLength() > 0
          || a.getTextContent().equals(b.getTextContent())
          || (name.matches(differing) && !parent.equals("eccentricity"))
          || a.getParentNode().getParentNode().getNodeName().equals("navi")) {
        continue;
      }
      assertThat(parent + "/" + name).matches("(obs|total)/(have|have_usr|expt|expt_usr)");
      assertThat(Double.parseDouble(b.getTextContent()))
          .isCloseTo(Double.parseDouble(a.getTextContent()), withinPercentage(0.5));
    }
  }

  /** Its parent, its name and its attributes; but for the value of the count xele. */
  private static String tag(Element element) {
    StringBuilder tag = new StringBuilder(element.getParentNode().getNodeName());
    tag.append('/').append(element.getTagName());
    for (int index = 0; index < element.getAttributes().getLength(); index++) {
      var attribute = element.getAttributes().item(index);
      tag.append(' ').append(attribute.getNodeName()).append('=');
      tag.append(attribute.getNodeName().equals("xele") ? "" : attribute.getNodeValue());
    }
    return tag.toString();
  }
}
