package io.epochwatch.serve.notify;

import static io.epochwatch.network.incident.IncidentKind.CASTER;
import static io.epochwatch.network.incident.IncidentKind.INTERFERENCE;
import static io.epochwatch.network.incident.IncidentKind.SATELLITE;
import static io.epochwatch.network.incident.IncidentState.CHANGED;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.advice.Runbook;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.FakeSolutions;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.station.LinkState;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests which messages the notify entries receive for each kind of trouble: their timing, grouping
 * and text.
 */
class NotificationRulesTest {
  private static final int GROUP_WAIT_SECONDS = 5;

  private final AlertFixture fixture = new AlertFixture(ALL).healthy("A", "B", "C", "D", "E");

  @ParameterizedTest
  @EnumSource(AlertRule.class)
  void everyRuleIsSentAfterItsHoldAndNotBefore(AlertRule rule) {
    fixture.pass(100);
    Runnable eachSecond = provoke(rule);
    for (int i = 0; i < rule.hold().toSeconds() + GROUP_WAIT_SECONDS; i++) {
      eachSecond.run();
      fixture.pass(1);
    }
    assertThat(fixture.delivered(ALL)).isEmpty();

    fixture.pass(1);
    assertThat(fixture.delivered(ALL))
        .singleElement()
        .asString()
        .startsWith(rule.alertName() + " firing");
    assertThat(fixture.messages(ALL).get(0).get("severity").asText())
        .isEqualTo(rule.severity().key());
  }

  /** Makes a rule's condition true, and returns the action that keeps it true each second. */
  private Runnable provoke(AlertRule rule) {
    switch (rule) {
      case CASTER_DOWN -> fixture.down("A", "B", "C", "D");
      case STATION_DOWN -> fixture.down("A");
      case STATION_MOVED ->
          fixture.set(one -> one.degraded(Cause.POSITION_SHIFT, "", "Moved"), "A");
      case STATION_POSITION_WRONG ->
          fixture.set(one -> one.degraded(Cause.WRONG_POSITION, "", ""), "A");
      case STATION_UNUSABLE -> fixture.set(one -> one.degraded(Cause.UNUSABLE_STREAM, "", ""), "A");
      case STATION_COORDINATES -> FakeSolutions.publish(fixture.network, "A", false);
      case STATION_DEGRADED -> jam("A");
      case INTERFERENCE -> incident(INTERFERENCE, OPEN, "A", "B");
      case SKY_INCIDENT -> incident(SATELLITE, OPEN, "A", "B");
      case STATIONS_STALE -> {
        fixture.healthy("A").pipelineRuns = false;
        fixture.pass(30);
      }
      case NO_STATIONS -> "ABCDE".chars().forEach(name -> fixture.retire(Character.toString(name)));
      case CONFIG_REFUSED -> fixture.network.refusedEdit("net.yaml, line 3: unknown key");
      case INCIDENTS_STALLED -> fixture.progress.networkStageStalled = true;
      case PROCESSOR_LAGGING -> fixture.progress.lagRecords = 101;
      case PARTITION_STALLED -> fixture.progress.stalls = List.of("gnss.epochs-0 has stood still");
      case LOSING_EPOCHS -> fixture.count("epochwatch.ingest.dropped.epochs");
      case UNUSABLE_RECORDS -> fixture.count("epochwatch.process.set.aside.records");
      case SOURCETABLE_FAILING -> {
        return () -> fixture.count("epochwatch.ingest.sourcetable.failures");
      }
      case NOTIFICATIONS_FAILING -> fixture.failingEntries.put("pager", "no answer came in 10 s");
    }
    return () -> {};
  }

  @Test
  void anOutageGivesOneMessageAtItsStartAndOneAtItsEnd() {
    fixture.down("A").pass(600).healthy("A").pass(600);

    assertThat(fixture.texts(ALL))
        .containsExactly(
            "Station A is down, since 2026-03-01 12:00:01 UTC. No data for 40 s: connection refused."
                + " What to do: "
                + Runbook.ofCause("stream_down").text(),
            "Station A is back, since 2026-03-01 12:10:01 UTC. It lasted 10 min.");
    assertThat(fixture.messages(ALL).get(1).at("/details/0/id"))
        .isEqualTo(fixture.messages(ALL).get(0).at("/details/0/id"));
    fixture.jump(Duration.ofDays(1).toSeconds());
    assertThat(fixture.pass(10).stored).isEmpty();
    assertThat(fixture.messages(ALL)).hasSize(2);
  }

  @Test
  void aMessageGivesTheCausesAdviceWithItsCommandAndLinksToTheStation() {
    fixture.publicUrl = "https://example.org/gnss";
    fixture.set(one -> one.degraded(Cause.OBSTRUCTION, "", "Weak in the north"), "Roof (old)");

    JsonNode message = fixture.pass(70).messages(ALL).get(0);

    String link = "https://example.org/gnss/#/station/Roof%20%28old%29";
    assertThat(message.get("text").asText())
        .endsWith("If it will stay, run: `epochwatch accept 'Roof (old)'` " + link);
    assertThat(message.get("advice").asText()).isEqualTo(Runbook.ofCause("obstruction").text());
    assertThat(message.get("command").asText()).isEqualTo("epochwatch accept 'Roof (old)'");
    assertThat(message.get("link").asText()).isEqualTo(link);
  }

  @Test
  void stationsThatFlapOrWarmUpOrHaveEndedGiveNoMessage() {
    fixture.set(FakeStation::warmingUp, "B").set(one -> one.down().link(LinkState.ENDED), "C");
    for (int i = 0; i < 10; i++) {
      fixture.down("A").pass(25).healthy("A").pass(2);
    }
    assertThat(fixture.pass(100).delivered(ALL)).isEmpty();
  }

  @Test
  void aStationThatComesBackForMomentsIsStillTheSameOutage() {
    for (int i = 0; i < 5; i++) {
      fixture.down("A").pass(50).healthy("A").pass(20);
    }
    assertThat(fixture.pass(60).delivered(ALL))
        .containsExactly("StationDown firing A", "StationDown resolved A");
  }

  @Test
  void stationsThatStopTogetherShareAMessage() {
    fixture.down("A").pass(3).down("B").pass(60);

    assertThat(fixture.delivered(ALL)).containsExactly("StationDown firing A,B");
    assertThat(fixture.texts(ALL).get(0))
        .startsWith("2 stations on caster.example:2101 are down")
        .contains("Stations: A, B. What to do: ");
  }

  @Test
  void aCasterOutageSuppressesStationDownUntilStationsHadTimeToReconnect() {
    fixture.down("A", "B", "C", "D", "E").pass(120).healthy("A", "B", "C").pass(100).healthy("D");
    assertThat(fixture.pass(200).delivered(ALL))
        .containsExactly("CasterDown firing A,B,C,D,E", "CasterDown resolved A,B,C,D,E");

    assertThat(fixture.pass(100).delivered(ALL)).hasSize(3).endsWith("StationDown firing E");
  }

  @Test
  void aStationThatWasDownBeforeItsCasterKeepsItsOwnAlert() {
    fixture.down("A").pass(60).down("B", "C", "D", "E").pass(120).healthy("B", "C", "D", "E");

    assertThat(fixture.pass(600).delivered(ALL))
        .containsExactly(
            "StationDown firing A", "CasterDown firing A,B,C,D,E", "CasterDown resolved A,B,C,D,E");
  }

  @Test
  void aCasterIncidentRaisesOnlyCasterDown() {
    fixture.set(one -> one.caster("caster:2101"), "D", "E");
    fixture.set(one -> one.caster("caster:2101").down(), "A", "B", "C").pass(20);
    incident(CASTER, OPEN, "A", "B", "C");

    assertThat(fixture.pass(200).delivered(ALL)).containsExactly("CasterDown firing A,B,C");
  }

  @Test
  void aJammerOverTenStationsIsOneMessageAndAStationElsewhereKeepsItsOwn() {
    String[] ten = IntStream.range(0, 10).mapToObj(i -> "J" + i).toArray(String[]::new);
    jam(ten);
    jam("A");
    fixture.pass(45);
    incident(INTERFERENCE, OPEN, "J0", "J1", "J2");
    fixture.pass(10);
    incident(INTERFERENCE, CHANGED, ten);
    fixture.pass(200).healthy(ten);
    incident(INTERFERENCE, CLOSED, ten);

    assertThat(fixture.pass(100).delivered(ALL))
        .containsExactly(
            "Interference firing J0,J1,J2",
            "StationDegraded firing A",
            "Interference resolved " + String.join(",", ten));
    assertThat(fixture.texts(ALL).get(2))
        .startsWith(
            "Interference on L1: the incident is over, since 2026-03-01 12:04:16 UTC. Stations: J0,");
  }

  @Test
  void entriesGetOnlyTheirStationsAndSeverityAndAnIncidentOnceItReachesThem() {
    NotifyEntry owner = AlertFixture.entry("owner", Severity.INFO, "c*");
    NotifyEntry pager = AlertFixture.entry("pager", Severity.CRITICAL);
    fixture.restart(owner, pager);
    fixture.progress.lagRecords = 1_000;
    incident(INTERFERENCE, OPEN, "A", "B");
    assertThat(fixture.down("E").pass(200).delivered(owner)).isEmpty();

    incident(INTERFERENCE, CHANGED, "A", "C");
    fixture.pass(30);
    incident(INTERFERENCE, CHANGED, "A", "B");
    fixture.pass(30);
    incident(INTERFERENCE, CLOSED, "A", "B", "C");

    assertThat(fixture.pass(30).delivered(owner))
        .containsExactly("Interference firing C", "Interference resolved C");
    assertThat(fixture.messages(owner).get(0).at("/details/0/since").asText())
        .isEqualTo(SampleIncidents.of(INTERFERENCE, OPEN).since().toString());
    assertThat(fixture.delivered(pager)).containsExactly("StationDown firing E");
  }

  @Test
  void aStalePipelineIsNeitherAnOutageNorTheEndOfOne() {
    fixture.down("A").pass(100).pipelineRuns = false;
    fixture.pass(600).pipelineRuns = true;

    assertThat(fixture.pass(100).delivered(ALL))
        .containsExactly(
            "StationDown firing A",
            "EpochwatchStationsStale firing A,B,C,D,E",
            "EpochwatchStationsStale resolved A,B,C,D,E");
  }

  @Test
  void whenTheNetworkStageStallsStationsAlertSinglyAndNoIncidentEnds() {
    jam("A", "B");
    incident(INTERFERENCE, OPEN, "A", "B");
    fixture.pass(100).progress.networkStageStalled = true;

    assertThat(fixture.pass(200).delivered(ALL))
        .containsExactly(
            "Interference firing A,B",
            "StationDegraded firing A,B",
            "EpochwatchIncidentsStalled firing");
  }

  @Test
  void anIncidentDoesNotExpireWhileAllStationsAreStale() {
    incident(SATELLITE, OPEN, "A");
    fixture.pass(100).pipelineRuns = false;
    fixture.jump(3_600);

    assertThat(fixture.pass(100).delivered(ALL))
        .containsExactly("SkyIncident firing A", "EpochwatchStationsStale firing A,B,C,D,E");
  }

  @Test
  void aProblemIsNotOverBecauseItsStationIsDown() {
    jam("A");
    assertThat(fixture.pass(100).down("A").pass(200).delivered(ALL))
        .containsExactly("StationDegraded firing A", "StationDown firing A");
  }

  @Test
  void aStationThatIsRemovedIsNotSaidToBeBack() {
    fixture.down("A").pass(60).retire("A");
    assertThat(fixture.pass(60).texts(ALL).get(1)).startsWith("Station A is no longer monitored");
  }

  @Test
  void anEntryGetsNoMessageAboutItsOwnFailure() {
    fixture.failingEntries.put(ALL.name(), "no answer came in 10 s");
    assertThat(fixture.pass(700).delivered(ALL)).isEmpty();
  }

  private void jam(String... stations) {
    fixture.set(one -> one.degraded(Cause.CN0_DROP_BAND, "L1", "L1 is 8 dB weaker"), stations);
  }

  private void incident(IncidentKind kind, IncidentState state, String... stations) {
    fixture.network.incidents().take(SampleIncidents.of(kind, state, stations));
  }
}
