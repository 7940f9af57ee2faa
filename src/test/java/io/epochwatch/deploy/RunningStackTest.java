package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.SharedData;
import io.epochwatch.Tools;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The Compose services outside containers. One demo station stops for good and another for a
 * moment. A real capture is read beside them, since the long multipath window takes ten minutes to
 * fill.
 */
class RunningStackTest {
  private static final String STOPPED = "SIM-OSLO";
  private static final String INTERRUPTED = "SIM-PARIS";
  private static final String RECORDED = "STR17";

  @TempDir static Path folder;

  private static ComposeStack stack;

  @BeforeAll
  static void startTheStackAndStopAStation() throws Exception {
    Path capture = SharedData.file("rtcm/sept_polarx5_STR17_week_rollover.rtcm3").toAbsolutePath();
    Path config = Files.createDirectory(folder.resolve("config"));
    Files.writeString(
        config.resolve("epochwatch.yaml"),
        Files.readString(ComposeStack.DEMO.resolve("epochwatch.yaml"))
            + "stations: [{name: %s, source: '%s'}]\n".formatted(RECORDED, capture));
    stack = new ComposeStack(folder, config);
    stack.up();
    stack.relay.stop(STOPPED);
    stack.relay.stop(INTERRUPTED);
    awaitSeries("gnss_stream_up{station='" + INTERRUPTED + "'} == 0");
    stack.relay.resume(INTERRUPTED);
  }

  @AfterAll
  static void stopTheStack() throws IOException {
    if (stack != null) {
      stack.close();
    }
  }

  private static void awaitSeries(String query) {
    stack.cluster.until(() -> assertThat(stack.prometheus.now(query)).as(query).isNotEmpty());
  }

  @Test
  void aStationThatStopsReachesTheWebhook() {
    stack.cluster.until(
        () -> assertThat(stack.webhook.stations("StationDown", "firing")).contains(STOPPED));

    int index = stack.webhook.stations("StationDown", "firing").indexOf(STOPPED);
    JsonNode alert = stack.webhook.received("StationDown", "firing").get(index);
    assertThat(Documents.textsByKey(alert.get("labels")))
        .containsEntry("severity", "critical")
        .containsEntry("caster", "demo");
    assertThat(alert.at("/annotations/summary").asText())
        .isEqualTo("Station " + STOPPED + " is down");
    assertThat(alert.at("/annotations/description").asText())
        .matches("No observations arrive from demo. Link state: \\w+\\.");
    assertThat(stack.webhook.received("CasterDown", "firing")).isEmpty();
  }

  @Test
  void prometheusScrapesMultipathSlipsAndGaps() {
    String gps = "station='" + RECORDED + "', system='GPS'";
    awaitSeries("gnss_epochs_total{station='" + RECORDED + "'} == 1126");
    awaitSeries("gnss_multipath_meters{" + gps + ", signal='1C', window='long'} > 0.05 < 1");
    awaitSeries("gnss_cycle_slips_total{" + gps + "}");
    awaitSeries("gnss_gaps_total{station='" + RECORDED + "'} == 0");
    awaitSeries("gnss_gaps_total{station='" + INTERRUPTED + "'} > 0");
    awaitSeries("gnss_epochs_missed_total{station='" + INTERRUPTED + "'} > 0");
  }

  @Test
  void promtoolFindsNothingWrongWithTheMetricsOfAnyRoleAndAllAreDocumented() throws Exception {
    String manual = Files.readString(Path.of("docs/reference/metrics.md"));
    for (String role : ComposeStack.ROLES) {
      String scrape =
          Prometheus.get(HttpRequest.newBuilder(stack.cluster.url(role, 8101, "/metrics")));
      Path file = Files.writeString(folder.resolve(role + ".prom"), scrape);

      assertThat(
              Tools.run(Tools.command("promtool", "check", "metrics").redirectInput(file.toFile())))
          .isEmpty();
      assertThat(metricNames(scrape)).isNotEmpty().isSubsetOf(metricNames(manual));
    }
  }

  @Test
  void everyRuleEvaluatesAndEveryMetricThatItNamesExists() throws Exception {
    for (JsonNode rule : Rules.all()) {
      metricNames(rule.required("expr").asText()).stream()
          .filter(name -> !needsAnIncident(name))
          // Alertmanager delivers here, so there is no notify entry.
          .filter(name -> !name.startsWith("epochwatch_notify_"))
          // A healthy monitor has no such series. StuckCommitTest makes one.
          .filter(name -> !name.equals("epochwatch_partition_stalled_seconds"))
          // No station here is silenced, has a recurring problem or has measured coordinates.
          // AlertScenariosTest runs those rules on real scrapes.
          .filter(name -> !name.matches(".*_silenced|.*_problem_recurring|gnss_coordinate_.*"))
          .forEach(RunningStackTest::awaitSeries);
    }
    stack.cluster.until(
        () ->
            assertThat(stack.prometheus.api("rules").findValuesAsText("health"))
                .hasSameSizeAs(Rules.all())
                .containsOnly("ok"));
  }

  @Test
  void everyQueryOfEveryPanelReturnsDataWithTheLabelsThatItShows() throws Exception {
    for (Dashboard dashboard : Dashboard.all()) {
      stack.cluster.until(
          () -> assertThat(queriesWithoutData(dashboard)).as(dashboard.file()).isEmpty());
    }
  }

  /** A station that is down has no current values and a healthy one no problems, so try each. */
  private static List<String> queriesWithoutData(Dashboard dashboard) throws Exception {
    List<Map<String, String>> views = new ArrayList<>();
    for (String station : List.of(STOPPED, INTERRUPTED, RECORDED)) {
      views.add(dashboard.variables(stack.prometheus, station));
    }
    List<String> empty = new ArrayList<>();
    for (JsonNode panel : dashboard.panels()) {
      for (JsonNode target : panel.required("targets")) {
        // None of these stations has a neighbour to measure its coordinates.
        String query = target.path("expr").asText();
        if (needsAnIncident(query) || query.contains("gnss_coordinate_offset_meters")) {
          continue;
        }
        List<JsonNode> series = new ArrayList<>();
        for (Map<String, String> variables : views) {
          series.addAll(Dashboard.series(stack.prometheus, target, variables));
        }
        Set<String> labels = Dashboard.labelsShown(panel, target);
        if (series.stream()
            .noneMatch(one -> hasNumber(one) && labels.stream().allMatch(one.get("metric")::has))) {
          empty.add(panel.path("title").asText() + ": " + target.path("expr").asText());
        }
      }
    }
    return empty;
  }

  /** Whether a query has data only during an incident. {@link JammerAlertTest} runs those. */
  static boolean needsAnIncident(String query) {
    return Pattern.compile("gnss_incident_|incident:|_explained").matcher(query).find();
  }

  private static boolean hasNumber(JsonNode series) {
    return Stream.concat(Stream.of(series.path("value")), series.path("values").valueStream())
        .anyMatch(sample -> sample.path(1).asText().matches("-?\\d.*"));
  }

  @Test
  void theExampleConsumerReportsTheStoppedStation() throws Exception {
    String kafka = "127.0.0.1:" + stack.cluster.port("kafka", 9094);
    Path output = folder.resolve("example.txt");
    Process example =
        new ProcessBuilder(LocalCluster.java(List.of("docs/examples/WatchHealth.java", kafka)))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      stack.cluster.until(
          () ->
              assertThat(output).content().contains("Z " + STOPPED + " is down | No observations"));
    } finally {
      example.destroyForcibly().waitFor();
    }
  }

  @Test
  void theKcatExampleReportsTheStoppedStation() {
    List.of("kcat", "jq").forEach(Tools::find);
    String kafka = "127.0.0.1:" + stack.cluster.port("kafka", 9094);
    stack.cluster.until(
        () ->
            assertThat(Tools.run("sh", "docs/examples/watch-health.sh", kafka, "-e"))
                .contains("Z " + STOPPED + " is down | No observations"));
  }

  private static List<String> metricNames(String text) {
    return Pattern.compile("(?<![\\w:])(gnss|epochwatch)_\\w++(?!:)")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .distinct()
        .toList();
  }
}
