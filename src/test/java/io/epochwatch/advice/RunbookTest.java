package io.epochwatch.advice;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.report.Grade;
import io.epochwatch.serve.alert.AlertRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Checks that everything has advice, and that the tables of docs/alerts.md give the same. */
class RunbookTest {
  @Test
  void theManualGivesEachCausesAdvice() throws IOException {
    for (Cause cause : Cause.values()) {
      assertRow("## Causes", "| `" + cause.key() + "` |", Runbook.ofCause(cause.key()));
    }
  }

  @Test
  void theManualGivesEachAlertsAdvice() throws IOException {
    for (AlertRule rule : AlertRule.values()) {
      assertRow("# Alerts", "| [" + rule.alertName() + "]", Runbook.ofAlert(rule.alertName()));
    }
    assertRow("# Alerts", "| [EpochwatchProcessDown]", Runbook.ofAlert("EpochwatchProcessDown"));
  }

  @Test
  void theManualGivesEachFailedGradesAdvice() throws IOException {
    for (Grade.Criterion criterion : Grade.Criterion.values()) {
      String name = criterion.name().toLowerCase(Locale.ROOT);
      assertRow("## Failed grades", "| `" + name + "` |", Runbook.ofFailedGrade(name));
    }
  }

  @Test
  void aStationsNameIsQuotedWhereAShellWouldMisreadIt() {
    Advice advice = Runbook.ofCause("obstruction");

    assertThat(advice.forStation("WTZR00DEU").command()).isEqualTo("epochwatch accept WTZR00DEU");
    assertThat(advice.forStation("Roof (old)").command())
        .isEqualTo("epochwatch accept 'Roof (old)'");
    assertThat(advice.forStation("it's").command()).isEqualTo("epochwatch accept 'it'\\''s'");
  }

  private static void assertRow(String heading, String start, Advice advice) throws IOException {
    assertThat(advice).as("the advice for " + start).isNotEqualTo(Runbook.ofCause("unknown"));
    String manual = Files.readString(Path.of("docs/alerts.md"));
    String row =
        manual
            .substring(manual.indexOf(heading))
            .lines()
            .filter(line -> line.startsWith(start))
            .findFirst()
            .orElse("no row begins with " + start);
    String command = advice.command() == null ? "" : " `" + advice.command() + "`";
    assertThat(row).endsWith("| " + advice.text() + command + " |");
  }
}
