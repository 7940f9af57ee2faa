package io.epochwatch.serve.notify;

import static io.epochwatch.network.incident.IncidentKind.CASTER;
import static io.epochwatch.network.incident.IncidentKind.INTERFERENCE;
import static io.epochwatch.network.incident.IncidentKind.SATELLITE;
import static io.epochwatch.network.incident.IncidentState.CHANGED;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static io.epochwatch.serve.notify.Rig.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.Severity;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.IncidentState;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.alert.AlertRule;
import io.epochwatch.station.LinkState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WhatIsToldTest {
  private static final int GATHERING_SECONDS = 5;

  private final Rig rig = new Rig(ALL).healthy("A", "B", "C", "D", "E");

  @ParameterizedTest
  @EnumSource(AlertRule.class)
  void everyRuleIsToldAfterItsHoldAndNotBefore(AlertRule rule) {
    rig.pass(100);
    Runnable eachSecond = provoke(rule);
    for (int i = 0; i < rule.hold().toSeconds() + GATHERING_SECONDS; i++) {
      eachSecond.run();
      rig.pass(1);
    }
    assertThat(rig.heard(ALL)).isEmpty();

    rig.pass(1);
    assertThat(rig.heard(ALL)).singleElement().asString().startsWith(rule.alertName() + " firing");
    assertThat(rig.messages(ALL).get(0).get("severity").asText()).isEqualTo(rule.severity().key());
  }

  /** Brings a rule's condition about, and returns what keeps it up. */
  private Runnable provoke(AlertRule rule) {
    switch (rule) {
      case CASTER_DOWN -> rig.down("A", "B", "C", "D");
      case STATION_DOWN -> rig.down("A");
      case STATION_MOVED -> rig.set(one -> one.degraded(Cause.POSITION_SHIFT, "", "Moved"), "A");
      case STATION_POSITION_WRONG ->
          rig.set(one -> one.degraded(Cause.WRONG_POSITION, "", ""), "A");
      case STATION_DEGRADED -> jam("A");
      case INTERFERENCE -> incident(INTERFERENCE, OPEN, "A", "B");
      case SKY_INCIDENT -> incident(SATELLITE, OPEN, "A", "B");
      case STATIONS_STALE -> {
        rig.healthy("A").pipelineRuns = false;
        rig.pass(30);
      }
      case NO_STATIONS -> "ABCDE".chars().forEach(name -> rig.retire(Character.toString(name)));
      case INCIDENTS_STALLED -> rig.progress.networkStageStalled = true;
      case PROCESSOR_LAGGING -> rig.progress.lagRecords = 101;
      case PARTITION_STALLED -> rig.progress.stalls = List.of("gnss.epochs-0 has stood still");
      case LOSING_EPOCHS -> rig.count("epochwatch.ingest.dropped.epochs");
      case UNUSABLE_RECORDS -> rig.count("epochwatch.process.set.aside.records");
      case SOURCETABLE_FAILING -> {
        return () -> rig.count("epochwatch.ingest.sourcetable.failures");
      }
      case NOTIFICATIONS_FAILING -> rig.failingEntries.put("pager", "no answer came in 10 s");
    }
    return () -> {};
  }

  @Test
  void aStationThatStopsIsToldOnceAndOnceWhenItIsBack() {
    rig.down("A").pass(600).healthy("A").pass(600);

    assertThat(rig.texts(ALL))
        .containsExactly(
            "Station A is down, since 2026-03-01 12:00:01 UTC. No data for 40 s: connection refused.",
            "Station A is back, since 2026-03-01 12:10:01 UTC. It lasted 10 min.");
    assertThat(rig.messages(ALL).get(1).at("/details/0/id"))
        .isEqualTo(rig.messages(ALL).get(0).at("/details/0/id"));
    assertThat(rig.stored).isEmpty();
  }

  @Test
  void whatFlapsOrWarmsUpOrHasEndedIsNotTold() {
    rig.set(FakeStation::warmingUp, "B").set(one -> one.down().link(LinkState.ENDED), "C");
    for (int i = 0; i < 10; i++) {
      rig.down("A").pass(25).healthy("A").pass(2);
    }
    assertThat(rig.pass(100).heard(ALL)).isEmpty();
  }

  @Test
  void aStationThatComesBackForMomentsIsStillTheSameOutage() {
    for (int i = 0; i < 5; i++) {
      rig.down("A").pass(50).healthy("A").pass(20);
    }
    assertThat(rig.pass(60).heard(ALL))
        .containsExactly("StationDown firing A", "StationDown resolved A");
  }

  @Test
  void stationsThatStopTogetherShareAMessage() {
    rig.down("A").pass(3).down("B").pass(60);

    assertThat(rig.heard(ALL)).containsExactly("StationDown firing A,B");
    assertThat(rig.texts(ALL).get(0))
        .startsWith("2 stations on caster.example:2101 are down")
        .endsWith("Stations: A, B.");
  }

  @Test
  void aCasterStandsForItsStationsUntilTheyHaveHadTimeToReconnect() {
    rig.down("A", "B", "C", "D", "E").pass(120).healthy("A", "B", "C").pass(100).healthy("D");
    assertThat(rig.pass(200).heard(ALL))
        .containsExactly("CasterDown firing A,B,C,D,E", "CasterDown resolved A,B,C,D,E");

    assertThat(rig.pass(100).heard(ALL)).hasSize(3).endsWith("StationDown firing E");
  }

  @Test
  void aStationThatWasDownBeforeItsCasterKeepsItsOwnAlert() {
    rig.down("A").pass(60).down("B", "C", "D", "E").pass(120).healthy("B", "C", "D", "E");

    assertThat(rig.pass(600).heard(ALL))
        .containsExactly(
            "StationDown firing A", "CasterDown firing A,B,C,D,E", "CasterDown resolved A,B,C,D,E");
  }

  @Test
  void aCasterIncidentIsToldAsTheCastersOutageAlone() {
    rig.set(one -> one.caster("caster:2101"), "D", "E");
    rig.set(one -> one.caster("caster:2101").down(), "A", "B", "C").pass(20);
    incident(CASTER, OPEN, "A", "B", "C");

    assertThat(rig.pass(200).heard(ALL)).containsExactly("CasterDown firing A,B,C");
  }

  @Test
  void aJammerOverTenStationsIsOneMessageAndAStationElsewhereKeepsItsOwn() {
    String[] ten = IntStream.range(0, 10).mapToObj(i -> "J" + i).toArray(String[]::new);
    jam(ten);
    jam("A");
    rig.pass(45);
    incident(INTERFERENCE, OPEN, "J0", "J1", "J2");
    rig.pass(10);
    incident(INTERFERENCE, CHANGED, ten);
    rig.pass(200).healthy(ten);
    incident(INTERFERENCE, CLOSED, ten);

    assertThat(rig.pass(100).heard(ALL))
        .containsExactly(
            "Interference firing J0,J1,J2",
            "StationDegraded firing A",
            "Interference resolved " + String.join(",", ten));
    assertThat(rig.texts(ALL).get(2))
        .startsWith(
            "Interference on L1: the incident is over, since 2026-03-01 12:04:16 UTC. Stations: J0,");
  }

  @Test
  void entriesHearOfTheirOwnStationsAndSeverityAndOfAnIncidentOnceItReachesThem() {
    NotifyEntry owner = Rig.entry("owner", Severity.INFO, "c*");
    NotifyEntry pager = Rig.entry("pager", Severity.CRITICAL);
    rig.restart(owner, pager);
    rig.progress.lagRecords = 1_000;
    incident(INTERFERENCE, OPEN, "A", "B");
    assertThat(rig.down("E").pass(200).heard(owner)).isEmpty();

    incident(INTERFERENCE, CHANGED, "A", "C");
    rig.pass(30);
    incident(INTERFERENCE, CHANGED, "A", "B");
    rig.pass(30);
    incident(INTERFERENCE, CLOSED, "A", "B", "C");

    assertThat(rig.pass(30).heard(owner))
        .containsExactly("Interference firing C", "Interference resolved C");
    assertThat(rig.messages(owner).get(0).at("/details/0/since").asText())
        .isEqualTo(SampleIncidents.of(INTERFERENCE, OPEN).since().toString());
    assertThat(rig.heard(pager)).containsExactly("StationDown firing E");
  }

  @Test
  void aStalePipelineIsNeitherAnOutageNorTheEndOfOne() {
    rig.down("A").pass(100).pipelineRuns = false;
    rig.pass(600).pipelineRuns = true;

    assertThat(rig.pass(100).heard(ALL))
        .containsExactly(
            "StationDown firing A",
            "EpochwatchStationsStale firing A,B,C,D,E",
            "EpochwatchStationsStale resolved A,B,C,D,E");
  }

  @Test
  void whenTheIncidentStageFailsStationsSpeakForThemselvesAndNoIncidentEnds() {
    jam("A", "B");
    incident(INTERFERENCE, OPEN, "A", "B");
    rig.pass(100).progress.networkStageStalled = true;

    assertThat(rig.pass(200).heard(ALL))
        .containsExactly(
            "Interference firing A,B",
            "StationDegraded firing A,B",
            "EpochwatchIncidentsStalled firing");
  }

  @Test
  void anIncidentIsNotOverBecauseThePipelineHasHadNoNewsOfItForLong() {
    incident(SATELLITE, OPEN, "A");
    rig.pass(100).pipelineRuns = false;
    rig.jump(3_600);

    assertThat(rig.pass(100).heard(ALL))
        .containsExactly("SkyIncident firing A", "EpochwatchStationsStale firing A,B,C,D,E");
  }

  @Test
  void aProblemIsNotOverBecauseItsStationIsDown() {
    jam("A");
    assertThat(rig.pass(100).down("A").pass(200).heard(ALL))
        .containsExactly("StationDegraded firing A", "StationDown firing A");
  }

  @Test
  void aStationThatIsRemovedIsNotSaidToBeBack() {
    rig.down("A").pass(60).retire("A");
    assertThat(rig.pass(60).texts(ALL).get(1)).startsWith("Station A is no longer monitored");
  }

  @Test
  void anEntryIsNotToldOfItsOwnFailure() {
    rig.failingEntries.put(ALL.name(), "no answer came in 10 s");
    assertThat(rig.pass(700).heard(ALL)).isEmpty();
  }

  private void jam(String... stations) {
    rig.set(one -> one.degraded(Cause.CN0_DROP_BAND, "L1", "L1 is 8 dB weaker"), stations);
  }

  private void incident(IncidentKind kind, IncidentState state, String... stations) {
    rig.network.incidents().take(SampleIncidents.of(kind, state, stations));
  }
}
