package io.epochwatch.serve.notify;

import static io.epochwatch.serve.notify.AlertFixture.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/**
 * Tests which messages a silence holds back, and which are sent at its end. {@link
 * AlertScenariosTest} checks the same for Prometheus.
 */
class SilencedAlertsTest {
  private final AlertFixture fixture = new AlertFixture(ALL).healthy("A", "B", "C", "D", "E");

  @Test
  void aStationThatStopsInItsSilenceIsSentOnceIfItIsStillDownAtTheEnd() {
    fixture.silence(600, "A", "B").pass(10).down("A", "B").pass(200).restart(ALL);
    assertThat(fixture.healthy("B").pass(385).delivered(ALL)).isEmpty();

    assertThat(fixture.pass(600).delivered(ALL)).containsExactly("StationDown firing A");
    assertThat(fixture.texts(ALL).get(0))
        .startsWith("Station A is down, since 2026-03-01 12:00:11");
  }

  @Test
  void anAlertThatWasSentBeforeIsResolvedOrSentAgain() {
    fixture.down("A", "B").pass(60).silence(600, "A", "B").pass(100).healthy("B");
    assertThat(fixture.pass(490).delivered(ALL))
        .containsExactly("StationDown firing A,B", "StationDown resolved B");

    assertThat(fixture.pass(600).delivered(ALL)).hasSize(3).endsWith("StationDown firing A");
  }

  @Test
  void outagesDuringTheWorkDoNotMakeTheNextOneRecurring() {
    fixture.silence(600, "A");
    for (int i = 0; i < 5; i++) {
      fixture.down("A").pass(60).healthy("A").pass(60);
    }

    assertThat(fixture.down("A").pass(60).texts(ALL))
        .singleElement()
        .asString()
        .startsWith("Station A is down, since");
  }

  @Test
  void aCasterThatIsSilencedWhileDownIsNotSaidToBeBack() {
    String[] all = {"A", "B", "C", "D", "E"};
    assertThat(fixture.down(all).pass(60).silence(600, all).pass(590).delivered(ALL)).hasSize(1);

    assertThat(fixture.pass(600).delivered(ALL))
        .containsExactly("CasterDown firing A,B,C,D,E", "CasterDown firing A,B,C,D,E");
  }

  @Test
  void silencedStationsHideNeitherTheirNeighbourNorAFailureOfTheMonitor() {
    fixture.silence(900, "A", "B", "C", "D").down("A", "B", "C", "D", "E").pass(100);
    fixture.silence(900, "E").pipelineRuns = false;

    assertThat(fixture.pass(100).delivered(ALL))
        .containsExactly("StationDown firing E", "EpochwatchStationsStale firing A,B,C,D,E");
  }
}
