package io.epochwatch.serve.alert;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A rule that is added or changed in rules.yaml fails here until the notifications follow it. */
class InStepWithTheRulesTest {
  /** A process that has died sends nothing. */
  private static final String ONLY_PROMETHEUS_CAN_TELL = "EpochwatchProcessDown";

  private final Map<String, JsonNode> alerts = new HashMap<>();
  private final Map<String, String> expressions = new HashMap<>();

  @BeforeEach
  void readRules() throws IOException {
    JsonNode file = new YAMLMapper().readTree(Path.of("k8s/base/rules.yaml").toFile());
    for (JsonNode rule : file.findParents("expr")) {
      String name = rule.path(rule.has("alert") ? "alert" : "record").asText();
      expressions.put(name, rule.get("expr").asText().replaceAll("\\s+", " "));
      if (rule.has("alert")) {
        alerts.put(name, rule);
      }
    }
  }

  @Test
  void everyAlertIsToldWithItsSeverityAndHold() {
    assertThat(alerts.remove(ONLY_PROMETHEUS_CAN_TELL)).isNotNull();
    assertThat(Stream.of(AlertRule.values()).map(AlertRule::alertName))
        .as("AlertRule, whose conditions are in Survey and PipelineSurvey")
        .containsExactlyInAnyOrderElementsOf(alerts.keySet());
    for (AlertRule rule : AlertRule.values()) {
      JsonNode alert = alerts.get(rule.alertName());
      assertThat(rule.severity().key())
          .as(rule.alertName())
          .isEqualTo(alert.at("/labels/severity").asText());
      assertThat(rule.hold())
          .as(rule.alertName())
          .isEqualTo(Duration.parse("PT" + alert.get("for").asText()));
    }
  }

  @Test
  void everyCauseBelongsToTheSameAlert() {
    List<String> notDegraded = labelValues("StationDegraded", "cause!~");
    for (Cause cause : Cause.values()) {
      AlertRule rule = AlertRule.ofCause(cause.key());
      assertThat(notDegraded.contains(cause.key()))
          .as(cause.key())
          .isEqualTo(rule != AlertRule.STATION_DEGRADED);
      if (rule != AlertRule.STATION_DEGRADED && rule != AlertRule.STATION_DOWN) {
        assertThat(labelValues(rule.alertName(), "cause=")).containsExactly(cause.key());
      }
    }
  }

  @Test
  void everyKindOfIncidentBelongsToTheSameAlert() {
    for (IncidentKind kind : IncidentKind.values()) {
      if (kind != IncidentKind.CASTER) {
        assertThat(labelValues(StationConditions.ruleOf(kind).alertName(), "kind=~?"))
            .contains(kind.key());
      }
    }
  }

  @Test
  void theConditionsHaveTheSameFigures() {
    assertThat(expressions.get("caster:gnss_outage:count"))
        .contains(
            ">= " + StationConditions.CASTER_STATIONS + ")",
            ">= " + StationConditions.CASTER_SHARE + " *",
            "> " + StationConditions.INCIDENT_SHARE + " *");
    assertThat(expressions.get("StationDown"))
        .contains("[" + AlertEngine.RECONNECTING.toMinutes() + "m]");
    assertThat(expressions.get("EpochwatchProcessorLagging"))
        .contains(
            "> " + PipelineConditions.LAG_RECORDS + " > " + PipelineConditions.LAG_SECONDS + " *");
    for (PipelineConditions.Rise rise : PipelineConditions.RISES) {
      List<String> terms =
          rise.counters().stream()
              .map(name -> "increase(%s[%sm]) > 0".formatted(name, rise.window().toMinutes()))
              .toList();
      assertThat(expressions.get(rise.rule().alertName()).strip().split(" or ", -1))
          .hasSameElementsAs(terms);
    }
  }

  @Test
  void theManualNamesTheOneAlertThatIsNotTold() throws IOException {
    assertThat(Files.readString(Path.of("docs/guides/notifications.md")))
        .contains(ONLY_PROMETHEUS_CAN_TELL);
  }

  private List<String> labelValues(String alert, String matcher) {
    Matcher found = Pattern.compile(matcher + "\"([^\"]+)\"").matcher(expressions.get(alert));
    assertThat(found.find()).as("%s in %s", matcher, alert).isTrue();
    return List.of(found.group(1).split("\\|", -1));
  }
}
