package io.epochwatch.qc.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.qc.Run;
import io.epochwatch.qc.Wire;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import org.junit.jupiter.api.Test;

/** Tests when heartbeats make a station down, and what ends the outage. */
class OutageTest {
  private final Run run = new Run();

  private String stateAfter(LinkState link, String detail, double silentSeconds) {
    run.accept(
        new Heartbeat(
            1_741_082_400_000L, "caster", link, detail, silentSeconds, StreamCounts.NONE));
    return run.engine().status().health().state();
  }

  @Test
  void aRefusedPasswordIsDownAtOnce() {
    assertThat(stateAfter(LinkState.UNAUTHORIZED, "the caster refused the password", 0))
        .isEqualTo("down");
    assertThat(run.alarms().get(0).problems().get(0).text())
        .isEqualTo("No observations: the caster refused the password");
  }

  @Test
  void aStationThatHasNeverSentIsGivenTime() {
    assertThat(stateAfter(LinkState.UP, "", 60)).isEqualTo("warming_up");
    assertThat(stateAfter(LinkState.UP, "", 80)).isEqualTo("down");
  }

  @Test
  void aSlowStationIsDownAfterThreeIntervals() {
    new SimulatedStation(Scenario.healthy(1, Wire.START).every(30)).run(600, run);

    assertThat(stateAfter(LinkState.UP, "", 85)).isEqualTo("ok");
    assertThat(stateAfter(LinkState.UP, "", 90)).isEqualTo("down");
  }

  @Test
  void reconnectingDoesNotEndAnOutageButEpochsDo() {
    SimulatedStation station = new SimulatedStation(Scenario.healthy(1, Wire.START));
    station.run(70, run);

    assertThat(stateAfter(LinkState.CLOSED, "closed", 3)).isEqualTo("ok");
    assertThat(stateAfter(LinkState.UNREACHABLE, "refused", 12)).isEqualTo("down");
    assertThat(stateAfter(LinkState.CONNECTING, "", 20)).isEqualTo("down");
    station.run(1, run);
    assertThat(stateAfter(LinkState.UP, "", 0)).isEqualTo("down");
    station.run(2, run);
    assertThat(stateAfter(LinkState.UP, "", 0)).isEqualTo("ok");
    assertThat(run.alarms()).hasSize(1);
  }

  @Test
  void theEndOfARecordingIsNoOutage() {
    new SimulatedStation(Scenario.healthy(1, Wire.START)).run(70, run);

    assertThat(stateAfter(LinkState.ENDED, "", 1000)).isEqualTo("ok");
  }
}
