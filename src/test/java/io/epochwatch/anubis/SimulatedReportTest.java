package io.epochwatch.anubis;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that the Anubis reports of a simulated hour at 30 s show the faults that the simulator
 * inserted.
 */
class SimulatedReportTest {
  private static final Scenario SCENARIO =
      Simulated.healthy()
          .every(30)
          .with(Fault.outage(600, 1500), Fault.at(2100, new Effect.ClockReset(1, true, true)));

  @TempDir static Path inputs;
  private static Simulated.Rinex files;

  @TempDir Path folder;

  @BeforeAll
  static void simulate() throws IOException {
    files = Simulated.rinex(inputs, "SIMU", SCENARIO, 3600);
  }

  private String xtr(Object... arguments) throws IOException {
    Stream<Object> orbits = Stream.of(":inp:rinexn", files.navigation());
    return Anubis.xtr(
        folder, files.observations(), Stream.concat(orbits, Stream.of(arguments)).toArray());
  }

  @Test
  void theSummaryCountsEpochsAndFindsTheStation() throws IOException {
    Map<String, XtrRow> rows = XtrRow.parse(xtr());

    for (String system : List.of("GPS", "GAL", "GLO", "BDS")) {
      XtrRow summary = rows.get("Summary =" + system + "SUM");
      assertThat(List.of(summary.field(1), summary.field(2))).containsExactly("120", "90");
    }
    Vector3 position = rows.get("Estimated =XYZGPS").position();
    assertThat(position.minus(SCENARIO.position()).length()).isLessThan(3);
  }

  @Test
  void theXmlCountsTheEpochsTheGapAndTheJump() throws Exception {
    Path file = folder.resolve("report.xml");

    xtr(":out:xml", file);

    var xml = Anubis.xml(file);
    assertThat(
            Stream.of("numb_epo", "numb_gap", "clk_jmps")
                .map(tag -> xml.getElementsByTagName(tag).item(0).getTextContent()))
        .containsExactly("90", "1", "1");
  }

  @Test
  void aConfigurationFileFiltersAndSwitchesSectionsAndAnOverrideWins() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("config.xml"),
            "<config><gen><sys>GPS GAL</sys></gen><qc sec_mpx='0' sec_snr='1'/></config>");

    assertThat(xtr("-x", config))
        .contains("=GPSSUM", "=GALSUM", "=GPSS1C")
        .doesNotContain("=GLOSUM", "=GPSM1C");
    assertThat(xtr("-x", config, ":qc:sec_mpx=1")).contains("=GPSM1C");
  }

  @Test
  void checkWritesTheSameReport() throws IOException {
    assertThat(
            Cli.run("check", files.observations(), files.navigation(), "--xtr", "-")
                .out()
                .lines()
                .skip(1))
        .containsExactlyElementsOf(xtr().lines().skip(1).toList());
  }
}
