package io.epochwatch.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.SharedData;
import io.epochwatch.Simulated;
import io.epochwatch.gnss.Enu;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the sentences that open a report, in the terminal, the JSON and the page. */
class AssessmentTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "files/fast-ionosphere.rnx|fit|It passes every grade|Nothing needs to be done",
        "files/code-ms-apart.rnx|fit|It passes every grade|notes about its files",
        "files/half-rate.rnx|limited|53.33 % of the epochs came|power supply",
        "files/cut-day|unfit|0.56 % of the epochs came|power supply",
        "files/header-far-off.rnx|unfit|8,021 km from the declared position|Correct the position",
        "files/utc-tags.rnx|unfit|UTC labelled as GPS time|Check the time system",
        "streams/two-receivers.rtcm3|unfit|Two sources share the stream|who else uploads",
        "streams/position-100m-off.rtcm3|unfit|from the declared position|Correct the position",
        "streams/rates-galileo-lost.rtcm3|limited|Galileo|tracking and output settings",
        "rover/no-phase.rtcm3|unfit|no carrier phase|receiver setting or relay",
        "rover/healthy.rtcm3|unknown|no grade for multipath|For a full verdict"
      })
  void theOpeningNamesTheWorstAndItsAdvice(
      String name, String fitness, String finding, String advice) throws IOException {
    String date = name.startsWith("rover") ? "2018-07-12" : "2018-07-14";
    Checked checked =
        Checked.of(
            folder,
            SharedData.caseFile(name),
            "--date",
            date,
            "--nav",
            SharedData.caseFile("files/esbc.nav"));

    assertThat(checked.at("/assessment/fitness").asText()).isEqualTo(fitness);
    assertThat(checked.at("/assessment/finding").asText()).contains(finding);
    assertThat(checked.at("/assessment/advice").asText()).contains(advice).doesNotContain("run:");
    String verdict = checked.at("/assessment/verdict").asText();
    assertThat(checked.says(verdict, advice).run().out().lines().skip(2).findFirst())
        .contains("  " + verdict);
  }

  @Test
  void aStationWithoutOrbitsIsNotCalledFitAndLearnsWhichChecksAreOff() throws IOException {
    Path capture = Simulated.capture(folder, "ROOF", Simulated.healthy().withoutEphemerides(), 70);

    Checked checked =
        Checked.of(folder, capture).says("these checks are off", "wrong position", "--nav");

    assertThat(checked.at("/assessment/fitness").asText()).isEqualTo("unknown");
    assertThat(checked.at("/checksOff").findValuesAsText("missing")).containsExactly("orbits");
  }

  @Test
  void aMovedAntennaMakesAStationUnfitThoughNoGradeShowsIt() throws IOException {
    Scenario moved =
        Simulated.healthy().with(Fault.at(150, new Effect.AntennaStep(new Enu(0.6, 0, 0))));

    Checked checked = Checked.of(folder, Simulated.capture(folder, "ROOF", moved, 300));

    assertThat(checked.verdict("position")).isEqualTo("pass");
    assertThat(checked.at("/assessment/fitness").asText()).isEqualTo("unfit");
    assertThat(checked.at("/assessment/advice").asText()).endsWith("inspect the mount.");
  }
}
