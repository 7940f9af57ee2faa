package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.Tools;
import io.epochwatch.qc.event.Cause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests the Prometheus rules and the Alertmanager configuration with promtool and amtool, and
 * checks that the runbook covers every alert and cause.
 */
class RulesTest {
  private static final Path CASES = Path.of("src/test/resources/deploy");
  private static final List<String> FILES =
      List.of("station-alerts.yml", "incident-alerts.yml", "pipeline-alerts.yml");

  @Test
  void promtoolPassesTheRulesAndTheirUnitTests(@TempDir Path folder) throws Exception {
    Path rules = folder.resolve("rules.yml");
    Files.writeString(rules, Tools.run("sed", "1,/^spec:/d", Rules.SOURCE));

    assertThat(Tools.run("promtool", "check", "rules", "--lint-fatal", rules))
        .contains(Rules.all().size() + " rules found");
    for (String file : FILES) {
      Path cases = Files.copy(CASES.resolve(file), folder.resolve(file));
      assertThat(Tools.run("promtool", "test", "rules", cases)).contains("SUCCESS");
    }
  }

  @Test
  void theRunbookHasEachAlertWithItsSeverityAndHoldTimeAndEachCause() throws IOException {
    String runbook = Files.readString(Path.of("docs/alerts.md"));
    for (JsonNode rule : Rules.alerts()) {
      String name = rule.get("alert").asText();
      String anchor = "#" + name.toLowerCase(Locale.ROOT);
      String severity = rule.requiredAt("/labels/severity").asText();
      String hold = rule.required("for").asText();

      assertThat(rule.at("/annotations/runbook").asText()).isEqualTo("docs/alerts.md" + anchor);
      assertThat(runbook)
          .contains(
              "\n### " + name + "\n",
              "| [%s](%s) | %s | %s |".formatted(name, anchor, severity, hold));
    }
    assertThat(Cause.values())
        .allSatisfy(cause -> assertThat(runbook).contains("`" + cause.key() + "`"));
  }

  @Test
  void everyAlertAboutAStationIsHeldBackByASilence() {
    assertThat(Rules.alerts())
        .filteredOn(rule -> rule.get("alert").asText().startsWith("Station"))
        .isNotEmpty()
        .allMatch(
            rule ->
                rule.get("expr")
                    .asText()
                    .strip()
                    .endsWith("unless on (station) station:gnss_silenced:max"));
  }

  @Test
  void anAddressOfSlackGetsSlacksFormat(@TempDir Path folder) throws Exception {
    Path written = folder.resolve("alertmanager.yml");
    String script =
        Files.readString(Path.of("docker/alertmanager/start.sh"))
            .replace("/etc/alertmanager/", "docker/alertmanager/")
            .replace(">/alertmanager/alertmanager.yml", ">'" + written + "'")
            .replaceFirst("exec .*", "");

    Tools.run("env", "ALERT_WEBHOOK_URL=http://127.0.0.1/services/T0/B0/x", "sh", "-c", script);

    assertThat(Tools.run("amtool", "check-config", written)).contains("SUCCESS");
    assertThat(written).content().contains("slack_configs").doesNotContain("webhook_configs");
  }

  @Test
  void amtoolAcceptsTheAlertmanagerConfiguration() throws Exception {
    assertThat(Tools.run("amtool", "check-config", "docker/alertmanager/alertmanager.yml"))
        .contains("SUCCESS");
  }
}
