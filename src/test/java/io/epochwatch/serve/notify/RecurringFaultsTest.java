package io.epochwatch.serve.notify;

import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Cli;
import io.epochwatch.SharedData;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.text.Keyed;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Tests that a fault which keeps returning gives one message a day, and that a lasting one is sent.
 */
class RecurringFaultsTest {
  private static final long HOUR_SECONDS = 3_600;

  private final AlertFixture fixture = new AlertFixture(ALL).healthy("A", "B", "C");

  /**
   * Plays the health events of a real day in Antarctica, where GLONASS L1 fades nearly every hour.
   */
  @Test
  @Tag("long")
  void theDayOfArhtGivesThreeMessages() throws IOException {
    Cli check =
        Cli.run(
            "check",
            "--events",
            "-",
            SharedData.file("days/ARHT00ATA_R_20200010000_01D_30S_MO.crx.gz"),
            SharedData.file("days/brdc0010.20n.gz"),
            SharedData.file("days/WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz"));
    Instant last = null;
    int episodes = 0;
    boolean healthy = true;
    for (String line : check.out().lines().filter(one -> one.contains("\"health\"")).toList()) {
      JsonNode event = new ObjectMapper().readTree(line);
      Instant time = Instant.parse(event.get("time").asText());
      int seconds = last == null ? 0 : (int) Duration.between(last, time).toSeconds();
      // Once the alert is resolved, nothing happens until the next event, so the clock may jump.
      int evaluated = healthy ? Math.min(seconds, 60) : seconds;
      fixture.pass(evaluated).jump(seconds - evaluated);
      last = time;
      healthy = event.get("problems").isEmpty();
      fixture.set(
          station -> {
            for (JsonNode problem : event.get("problems")) {
              Cause cause = Keyed.parse(Cause.class, problem.get("cause").asText());
              station.degraded(
                  cause, problem.get("subject").asText(), problem.get("text").asText());
            }
            return station;
          },
          "ARHT");
      episodes += healthy ? 0 : 1;
    }

    assertThat(episodes).isGreaterThan(20);
    assertThat(fixture.pass(600).delivered(ALL))
        .containsExactly(
            "StationDegraded firing ARHT",
            "StationDegraded resolved ARHT",
            "StationDegraded firing ARHT");
    assertThat(fixture.texts(ALL).get(2)).contains("recurring fault: 2 times");
  }

  @Test
  void itIsCountedOnceADayAcrossRestartsAndResolvedAfterAQuietDay() {
    for (int hour = 0; hour < 30; hour++) {
      fixture.set(one -> one.degraded(Cause.LATENCY, "", "Late"), "A").pass(100);
      fixture.healthy("A").pass(50).jump(HOUR_SECONDS - 150);
      fixture.restart(ALL);
    }
    fixture.jump(22 * HOUR_SECONDS);
    assertThat(fixture.pass(10).messages(ALL)).hasSize(4);
    fixture.jump(2 * HOUR_SECONDS);

    assertThat(fixture.pass(10).messages(ALL))
        .extracting(json -> json.get("state").asText() + " " + json.at("/details/0/occurrences"))
        .containsExactly("firing ", "resolved ", "firing 2", "firing 26", "resolved 30");
    assertThat(fixture.texts(ALL).get(3))
        .startsWith(
            "Station A is degraded by latency again, at 2026-03-02 13:01:01 UTC. Late. This is a"
                + " recurring fault: 26 times since 2026-03-01 12:00:01 UTC.");
    assertThat(fixture.stored).isEmpty();
  }

  @Test
  void aStationThatFlapsAndThenStaysDownIsSentAfterAQuarterOfAnHour() {
    for (int i = 0; i < 6; i++) {
      fixture.down("A").pass(60).healthy("A").pass(60);
    }
    assertThat(fixture.down("A").pass(800).messages(ALL))
        .as("two outages, and the count")
        .hasSize(5);

    assertThat(fixture.pass(120).healthy("A").pass(60).texts(ALL).subList(5, 7))
        .satisfiesExactly(
            down -> assertThat(down).startsWith("Station A is down, since 2026-03-01 12:12:01"),
            back -> assertThat(back).startsWith("Station A is back").contains("15 min 20 s"));
  }

  @Test
  void anotherFaultOrStationOrALaterDayStartsAfresh() {
    fixture.set(one -> one.degraded(Cause.LATENCY, "", ""), "A").pass(70).healthy("A").pass(40);
    fixture.set(one -> one.degraded(Cause.FROZEN, "", ""), "A");
    fixture.set(one -> one.degraded(Cause.LATENCY, "", ""), "B").pass(70).healthy("A").pass(40);
    fixture.jump(25 * HOUR_SECONDS);
    fixture.set(one -> one.degraded(Cause.LATENCY, "", ""), "A").pass(70);

    assertThat(fixture.texts(ALL)).hasSize(6).noneMatch(text -> text.contains("recurring"));
  }
}
