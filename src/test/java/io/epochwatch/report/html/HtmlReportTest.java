package io.epochwatch.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.Cli;
import io.epochwatch.Simulated;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the HTML report has its charts, loads nothing from outside, and escapes text. */
class HtmlReportTest {
  private static final Scenario SCENARIO = Simulated.healthy().every(30);

  @TempDir Path folder;

  private String page(Path input) throws IOException {
    Path html = folder.resolve("report.html");
    Cli run = Cli.run("check", input, "--html", html);
    assertThat(run.status()).as(run.err()).isZero();
    return Files.readString(html);
  }

  @Test
  void thePageHasEveryChartAndNeedsNothingFromOutside() throws IOException {
    assertThat(page(Simulated.capture(folder, "SIM", SCENARIO.with(Fault.outage(600, 900)), 1800)))
        .containsSubsequence(
            "<h1>SIM",
            "50 of 60",
            "Satellite tracks",
            "Satellite availability",
            "G01",
            "Multipath against elevation",
            "C/N0 against elevation",
            "Ionosphere: ROTI",
            "North against east")
        .doesNotContain("<script", "src=", "url(", "http", "NaN", "Infinity");
  }

  @Test
  void withoutOrbitsNoSkyIsDrawnAndThePageSaysWhy() throws IOException {
    assertThat(page(Simulated.capture(folder, "SIM", SCENARIO.withoutEphemerides(), 300)))
        .contains("No usable navigation data", "Satellite availability")
        .doesNotContain("Satellite tracks", "North against east", "NaN");
  }

  @Test
  void aSingleEpochGivesChartsWithFiniteNumbers() throws IOException {
    assertThat(page(Simulated.capture(folder, "SIM", SCENARIO, 30)))
        .contains("<svg")
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void textAndAttributesAreEscaped() {
    assertThat(new Markup().element("p", "<b>&\n", "title", "\"x\"", "x", 1.26))
        .hasToString("<p title=\"&quot;x&quot;\" x=\"1.3\">&lt;b&gt;&amp; </p>");
  }
}
