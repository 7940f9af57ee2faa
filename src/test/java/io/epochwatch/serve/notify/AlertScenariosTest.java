package io.epochwatch.serve.notify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.epochwatch.Tools;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.health.stream.UnusableStream;
import io.epochwatch.serve.FakeSolutions;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.alert.Alert;
import io.epochwatch.serve.alert.AlertRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the same scenarios through the Java alert rules and, with promtool, through the PromQL rules
 * of k8s/base/rules.yaml. A new rule needs one scenario here. The scenarios check about 30 s away
 * from each change, because Prometheus sees it a scrape later and Java resolves an alert 30 s
 * later.
 */
class AlertScenariosTest {
  /** Java has no such rule, because a process that has died sends nothing. */
  private static final String PROMETHEUS_ONLY = "EpochwatchProcessDown";

  /** The caster of the sample incident. */
  private static final String CASTER = "caster:2101";

  private static final String[] ALL = {"A", "B", "C", "D", "E"};
  private static final Alert CASTER_DOWN = alert(AlertRule.CASTER_DOWN, "caster.example:2101");
  private static final Alert STALE = alert(AlertRule.STATIONS_STALE, "");
  private static final Alert INTERFERENCE = alert(AlertRule.INTERFERENCE, "interference");

  private static final List<Map<String, Object>> promtoolTests = new ArrayList<>();
  private static final Set<AlertRule> rulesFired = EnumSet.noneOf(AlertRule.class);
  private static final Map<String, AssertionError> javaFailures = new LinkedHashMap<>();
  private static JsonNode alertGroups;

  @BeforeAll
  static void playScenarios() throws IOException {
    JsonNode file = new YAMLMapper().readTree(Path.of("k8s/base/rules.yaml").toFile());
    alertGroups =
        new YAMLMapper()
            .valueToTree(
                file.at("/spec/groups")
                    .valueStream()
                    .filter(group -> group.findValue("alert") != null)
                    .toList());
    stationScenarios();
    casterScenarios();
    incidentScenarios();
    pipelineScenarios();
    silenceScenarios();
  }

  private static void stationScenarios() {
    scenario(
        "a station stops for a moment, and then for longer",
        s -> {
          s.fixture.down("A").set(FakeStation::warmingUp, "B");
          s.after(20);
          s.fixture.healthy("A");
          s.after(25);
          s.fixture.down("A");
          s.after(60, down("A"));
          s.fixture.healthy("A");
          s.after(45);
        });
    scenario(
        "each cause fires its own alert",
        s -> {
          List<Alert> expected = new ArrayList<>();
          for (Cause cause : EnumSet.complementOf(EnumSet.of(Cause.STREAM_DOWN))) {
            s.fixture.set(one -> one.degraded(cause, "", ""), cause.name());
            expected.add(
                switch (cause) {
                  case POSITION_SHIFT -> alert(AlertRule.STATION_MOVED, cause.name());
                  case WRONG_POSITION -> alert(AlertRule.STATION_POSITION_WRONG, cause.name());
                  case UNUSABLE_STREAM -> alert(AlertRule.STATION_UNUSABLE, cause.name());
                  default -> new Alert(AlertRule.STATION_DEGRADED, cause.name(), cause.key(), "");
                });
          }
          s.after(90, expected.toArray(Alert[]::new));
        });
    scenario(
        "a station's problems are not over because it is down",
        s -> {
          Alert moved = alert(AlertRule.STATION_MOVED, "B");
          jam(s, "A");
          s.fixture.set(one -> one.degraded(Cause.POSITION_SHIFT, "", ""), "B");
          s.after(90, jammed("A"), moved);
          s.fixture.down("A", "B");
          s.after(60, jammed("A"), moved, down("A"), down("B"));
        });
    scenario(
        "a stream that becomes unusable is critical, and one that always was is a warning",
        s -> {
          String always = UnusableStream.FROM_THE_START;
          Alert broken = alert(AlertRule.STATION_UNUSABLE, "A");
          Alert codesOnly = new Alert(AlertRule.STATION_DEGRADED, "B", "unusable_stream", always);
          s.fixture.set(one -> one.degraded(Cause.UNUSABLE_STREAM, "", ""), "A");
          s.fixture.set(one -> one.degraded(Cause.UNUSABLE_STREAM, always, ""), "B");
          s.after(90, broken, codesOnly);
          s.fixture.down("A").healthy("B");
          s.after(60, broken, down("A"));
          s.fixture.healthy("A");
          s.after(45);
        });
    scenario(
        "a recurring problem is one warning, also between its episodes",
        s -> {
          jam(s, "A");
          s.after(90, jammed("A"));
          s.fixture.set(one -> one.recurring(Cause.CN0_DROP_BAND, "L1"), "A");
          s.fixture.set(one -> one.recurring(Cause.POSITION_SHIFT, ""), "B");
          s.after(120, jammed("A"));
          s.fixture.healthy("A", "B");
          s.after(45);
        });
    scenario(
        "wrong coordinates are a warning, unless a critical alert has said so first",
        s -> {
          Alert first = alert(AlertRule.STATION_COORDINATES, "A");
          Alert movedA = alert(AlertRule.STATION_MOVED, "A");
          Alert movedB = alert(AlertRule.STATION_MOVED, "B");
          s.fixture.set(one -> one.degraded(Cause.POSITION_SHIFT, "", ""), "B");
          s.fixture.down("C");
          s.after(15);
          for (String station : ALL) {
            FakeSolutions.publish(s.fixture.network, station, station.compareTo("C") > 0);
          }
          s.after(90, first, movedB, down("C"));
          s.fixture.set(one -> one.degraded(Cause.POSITION_SHIFT, "", ""), "A");
          s.after(60, first, movedA, movedB, down("C"));
          s.fixture.down("A");
          s.after(60, first, movedA, movedB, down("A"), down("C"));
          s.fixture.healthy("A");
          FakeSolutions.publish(s.fixture.network, "A", true);
          s.after(60, movedB, down("C"));
        });
    scenario(
        "a station that is down gets no new warning",
        s -> {
          s.fixture.set(one -> one.degraded(Cause.LATENCY, "", "").down(), "A");
          s.after(90, down("A"));
        });
    scenario(
        "a station is removed",
        s -> {
          s.fixture.down("A");
          s.after(60, down("A"));
          s.fixture.retire("A");
          s.after(45);
        });
  }

  private static void casterScenarios() {
    scenario(
        "a caster fails, and one of its stations does not come back",
        s -> {
          s.fixture.down(ALL);
          s.after(60, CASTER_DOWN);
          s.fixture.healthy("A", "B", "C", "D");
          s.after(300);
          s.after(90, down("E"));
        });
    scenario(
        "three of five stations are not yet the caster, and keep their alerts",
        s -> {
          s.fixture.down("A", "B", "C");
          s.after(60, down("A"), down("B"), down("C"));
          s.fixture.down("D");
          s.after(60, down("A"), down("B"), down("C"), CASTER_DOWN);
        });
    scenario(
        "a station gets no new warning while its caster is down",
        s -> {
          s.fixture.down("A", "B", "C", "D");
          jam(s, "E");
          s.after(90, CASTER_DOWN);
        });
    scenario(
        "one station, or stations without a caster, are no caster's outage",
        s -> {
          s.fixture
              .set(one -> one.caster("").down(), "A", "B")
              .set(one -> one.caster("own").down(), "C");
          s.after(60, down("A"), down("B"), down("C"));
        });
    scenario(
        "a caster incident needs only most of its own stations",
        s -> {
          s.fixture
              .set(one -> one.caster(CASTER), ALL)
              .set(one -> one.caster(CASTER).down(), "A", "B");
          incident(s, IncidentKind.CASTER, IncidentState.OPEN, "A", "B", "C");
          s.after(60, alert(AlertRule.CASTER_DOWN, CASTER));
        });
  }

  private static void incidentScenarios() {
    scenario(
        "a jammer is one alert, until the network stage stalls",
        s -> {
          jam(s, "A", "B");
          incident(s, IncidentKind.INTERFERENCE, IncidentState.OPEN, "A");
          s.after(90, INTERFERENCE, jammed("B"));
          s.fixture.progress.networkStageStalled = true;
          s.after(
              165, INTERFERENCE, jammed("A"), jammed("B"), alert(AlertRule.INCIDENTS_STALLED, ""));
        });
    scenario(
        "each kind of incident fires its own alert until it closes",
        s -> {
          Set<IncidentKind> kinds = EnumSet.complementOf(EnumSet.of(IncidentKind.CASTER));
          kinds.forEach(kind -> incident(s, kind, IncidentState.OPEN, "A"));
          s.after(
              30,
              kinds.stream()
                  .map(
                      kind ->
                          kind == IncidentKind.INTERFERENCE
                              ? INTERFERENCE
                              : alert(AlertRule.SKY_INCIDENT, kind.key()))
                  .toArray(Alert[]::new));
          kinds.forEach(kind -> incident(s, kind, IncidentState.CLOSED, "A"));
          s.after(30);
        });
    scenario(
        "an incident does not expire while all stations are stale",
        s -> {
          incident(s, IncidentKind.INTERFERENCE, IncidentState.OPEN, "A");
          s.after(30, INTERFERENCE);
          s.fixture.pipelineRuns = false;
          s.after(105, INTERFERENCE, STALE);
          s.fixture.jump(3_600);
          s.after(45, INTERFERENCE, STALE);
        });
  }

  private static void silenceScenarios() {
    scenario(
        "silenced stations raise nothing, and what remains fires when the silence ends",
        s -> {
          s.fixture.silence(150, "A", "B").down("A", "B", "E");
          List<Alert> expected = new ArrayList<>(List.of(down("A"), down("E")));
          for (Cause cause : EnumSet.complementOf(EnumSet.of(Cause.STREAM_DOWN))) {
            String name = cause.name();
            s.fixture.silence(150, name).set(one -> one.degraded(cause, "", ""), name);
            AlertRule rule = AlertRule.ofProblem(cause.key(), "");
            expected.add(
                new Alert(rule, name, rule == AlertRule.STATION_DEGRADED ? cause.key() : "", ""));
          }
          s.after(120, down("E"));
          s.fixture.healthy("B");
          s.after(120, expected.toArray(Alert[]::new));
        });
    scenario(
        "a silence holds back an alert that already fires",
        s -> {
          s.fixture.down("A");
          s.after(60, down("A"));
          s.fixture.silence(90, "A");
          s.after(60);
          s.after(90, down("A"));
        });
    scenario(
        "silenced stations are no outage of their caster",
        s -> {
          s.fixture.silence(150, "A", "B", "C", "D").down("A", "B", "C", "D");
          s.after(120);
          s.after(90, CASTER_DOWN);
        });
    scenario(
        "an incident is held back only if all its stations are silenced",
        s -> {
          s.fixture.silence(600, "A", "B");
          incident(s, IncidentKind.INTERFERENCE, IncidentState.OPEN, "A", "B");
          incident(s, IncidentKind.SATELLITE, IncidentState.OPEN, "A", "B");
          s.after(45);
          incident(s, IncidentKind.INTERFERENCE, IncidentState.CHANGED, "A", "B", "C");
          s.after(45, INTERFERENCE);
        });
  }

  private static void pipelineScenarios() {
    scenario(
        "an edit of the configuration is refused, and then mended",
        s -> {
          s.fixture.network.refusedEdit("net.yaml, line 3: unknown key");
          s.after(60, alert(AlertRule.CONFIG_REFUSED, ""));
          s.fixture.network.refusedEdit(null);
          s.after(45);
        });
    scenario(
        "stale stations are neither down nor back",
        s -> {
          s.fixture.down("A");
          s.after(60, down("A"));
          s.fixture.pipelineRuns = false;
          s.after(105, down("A"), STALE);
          s.fixture.pipelineRuns = true;
          s.after(60, down("A"));
        });
    scenario(
        "there is no station",
        s -> {
          Stream.of(ALL).forEach(s.fixture::retire);
          s.after(105);
          s.after(60, alert(AlertRule.NO_STATIONS, ""));
        });
    scenario(
        "a partition stalls, and the lag passes 100 records",
        s -> {
          Alert stalled = alert(AlertRule.PARTITION_STALLED, "");
          s.fixture.progress.stalls = List.of("gnss.epochs-0 has stood still");
          s.fixture.progress.lagRecords = 100;
          s.after(60, stalled);
          s.fixture.progress.lagRecords = 101;
          s.after(105, stalled);
          s.after(60, stalled, alert(AlertRule.PROCESSOR_LAGGING, ""));
        });
    Alert losing = alert(AlertRule.LOSING_EPOCHS, "");
    Alert unusable = alert(AlertRule.UNUSABLE_RECORDS, "");
    scenario(
        "a takeover neither ends nor repeats the alert of a counter",
        s -> {
          s.fixture.count("epochwatch.ingest.dropped.epochs");
          s.fixture.count("epochwatch.process.set.aside.records");
          s.after(105, losing, unusable);
          s.fixture.takeOver();
          s.after(465, losing, unusable);
          s.after(75);
          s.fixture.takeOver();
          s.after(105);
          s.fixture.count("epochwatch.ingest.send.failures");
          s.fixture.count("epochwatch.ingest.decoder.failures");
          s.after(105, losing, unusable);
        });
    scenario(
        "a sourcetable and a webhook keep failing",
        s -> {
          Alert webhook = alert(AlertRule.NOTIFICATIONS_FAILING, "pager");
          s.fixture.failingEntries.put("pager", "no answer came in 10 s");
          s.fixture.count("epochwatch.ingest.sourcetable.failures");
          s.after(570);
          s.after(330, webhook);
          s.fixture.count("epochwatch.ingest.sourcetable.failures");
          s.after(945, webhook, alert(AlertRule.SOURCETABLE_FAILING, ""));
        });
  }

  @Test
  void theJavaRulesPassEveryScenarioAndEachRuleFiresInOne() {
    assertThat(javaFailures).isEmpty();
    assertThat(rulesFired).containsExactly(AlertRule.values());
  }

  @Test
  void thePrometheusRulesPassEveryScenario(@TempDir Path folder) throws Exception {
    YAMLMapper yaml = new YAMLMapper();
    yaml.writeValue(folder.resolve("rules.yml").toFile(), Map.of("groups", alertGroups));
    Path tests = folder.resolve("scenarios.yml");
    yaml.writeValue(
        tests.toFile(),
        Map.of(
            "rule_files",
            List.of("rules.yml"),
            "evaluation_interval",
            "15s",
            "group_eval_order",
            alertGroups.valueStream().map(group -> group.get("name")).toList(),
            "tests",
            promtoolTests));
    assertThat(Tools.run("promtool", "test", "rules", tests)).contains("SUCCESS");
  }

  @Test
  void bothHaveTheSameAlertsWithTheSameSeveritiesAndHolds() throws IOException {
    Map<String, String> prometheus = new HashMap<>();
    for (JsonNode rule : alertGroups.findParents("alert")) {
      prometheus.put(
          rule.get("alert").asText(),
          rule.at("/labels/severity").asText()
              + " "
              + Duration.parse("PT" + rule.get("for").asText()));
    }
    Map<String, String> java = new HashMap<>();
    for (AlertRule rule : AlertRule.values()) {
      java.put(rule.alertName(), rule.severity().key() + " " + rule.hold());
    }
    assertThat(prometheus.remove(PROMETHEUS_ONLY)).isNotNull();
    assertThat(java).isEqualTo(prometheus);
    assertThat(Files.readString(Path.of("docs/reference/notifications.md")))
        .contains(PROMETHEUS_ONLY);
  }

  private static void scenario(String name, Consumer<AlertScenario> script) {
    try (AlertScenario scenario = new AlertScenario(alertGroups.toString())) {
      script.accept(scenario);
      promtoolTests.add(scenario.asPromtoolTest(name));
      rulesFired.addAll(scenario.rulesFired());
    } catch (AssertionError e) {
      javaFailures.put(name, e);
    }
  }

  private static void jam(AlertScenario scenario, String... stations) {
    scenario.fixture.set(one -> one.degraded(Cause.CN0_DROP_BAND, "L1", ""), stations);
  }

  private static void incident(
      AlertScenario scenario, IncidentKind kind, IncidentState state, String... stations) {
    scenario.fixture.network.incidents().take(SampleIncidents.of(kind, state, stations));
  }

  private static Alert jammed(String station) {
    return new Alert(AlertRule.STATION_DEGRADED, station, Cause.CN0_DROP_BAND.key(), "L1");
  }

  private static Alert down(String station) {
    return alert(AlertRule.STATION_DOWN, station);
  }

  private static Alert alert(AlertRule rule, String about) {
    return new Alert(rule, about, "", "");
  }
}
