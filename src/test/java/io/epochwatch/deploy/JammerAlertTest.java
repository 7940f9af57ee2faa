package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.Cli;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.LiveNetwork;
import io.epochwatch.sim.ReplayCaster;
import io.epochwatch.sim.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests end to end that a jammer gives one notification: from a simulated caster through every
 * role, Prometheus and Alertmanager to a webhook.
 */
@Tag("long")
class JammerAlertTest {
  private static final String ALONE = "SIM-ALONE";

  /** Leaves time for the stack to start and for the stations to learn their normal. */
  private static final int ONSET_SECONDS = 200;

  @TempDir Path folder;

  @Test
  void aJammerOverTenStationsIsOneNotificationAndAStationElsewhereKeepsItsOwn() throws Exception {
    GpsTime start = LiveNetwork.nextSecond();
    Fault jam = new Fault(ONSET_SECONDS, Double.POSITIVE_INFINITY, Effect.Interference.onL1(8));
    Map<String, Scenario> scenarios = new TreeMap<>();
    for (int i = 0; i < 10; i++) {
      scenarios.put(
          "SIM-JAMMED" + i, Scenario.healthy(i, start).at(52 + i % 3 * 0.2, 4 + i * 0.1).with(jam));
    }
    // Its alert comes last, so the others' would have come by then.
    Fault later = new Fault(ONSET_SECONDS + 15, Double.POSITIVE_INFINITY, jam.effect());
    scenarios.put(ALONE, Scenario.healthy(10, start).at(41.9, 12.5).with(later));
    Path config = Files.createDirectory(folder.resolve("config"));
    try (LiveNetwork network = new LiveNetwork(scenarios);
        ReplayCaster caster = ReplayCaster.onLoopback(network.mountpoints())) {
      Files.writeString(
          config.resolve("epochwatch.yaml"),
          "casters: [{url: '%s', name: demo, mountpoints: ['*']}]\n"
              .formatted(caster.url(ALONE).replace("/" + ALONE, "")));
      try (ComposeStack stack = new ComposeStack(folder, config)) {
        stack.upWithoutCaster(scenarios.size());

        await()
            .atMost(Duration.ofMinutes(8))
            .until(() -> !stack.webhook.received("StationDegraded", "firing").isEmpty());

        assertThat(stack.webhook.stations("StationDegraded", "firing")).containsExactly(ALONE);
        assertThat(stack.webhook.received("Interference", "firing"))
            .singleElement()
            .extracting(alert -> alert.at("/annotations/summary").asText())
            .isEqualTo("Interference on L1 at 10 stations");
        assertThat(stack.prometheus.now("ALERTS{alertstate='firing'}")).hasSize(2);
        assertThat(
                stack.prometheus.now(
                    "station_cause:gnss_problem_explained:max{cause='cn0_drop_band'}"))
            .hasSize(10);
        assertPanelsShowIt(stack.prometheus);
        String kafka = "127.0.0.1:" + stack.cluster.port("kafka", 9094);
        assertThat(tail(kafka, "SIM-JAMMED3"))
            .contains("\"kind\":\"interference\",\"state\":\"open\"");
        assertThat(tail(kafka, ALONE)).isEmpty();
      }
    }
  }

  private static String tail(String kafka, String station) {
    Cli tail =
        Cli.run(
            "tail",
            "incidents",
            "--kafka",
            kafka,
            "--from-start",
            "--no-follow",
            "--station",
            station);
    assertThat(tail.status()).as(tail.err()).isZero();
    return tail.out();
  }

  private static void assertPanelsShowIt(Prometheus prometheus) throws Exception {
    int shown = 0;
    for (Dashboard dashboard : Dashboard.all()) {
      for (JsonNode panel : dashboard.panels()) {
        for (JsonNode target : panel.required("targets")) {
          if (RunningStackTest.needsAnIncident(target.path("expr").asText())) {
            List<JsonNode> series =
                Dashboard.series(prometheus, target, dashboard.variables(prometheus, ALONE));
            assertThat(series).as(target.toString()).isNotEmpty();
            assertThat(Dashboard.labelsShown(panel, target))
                .allMatch(series.get(0).get("metric")::has);
            shown++;
          }
        }
      }
    }
    assertThat(shown).isPositive();
  }
}
