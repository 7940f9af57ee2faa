package io.epochwatch.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatusScheduleTest {
  private static final int MANY = StatusSchedule.MANY_STATIONS + 1;
  private static final Heartbeat UP = heartbeat(LinkState.UP, 0.5);
  private static final Heartbeat SILENT = heartbeat(LinkState.UP, 2);
  private static final Heartbeat CLOSED = heartbeat(LinkState.CLOSED, 0.5);

  @Test
  void aSmallNetworkPublishesAtEveryHeartbeat() {
    assertThat(due("A", MANY - 1, UP, UP, UP, UP)).containsOnly(true);
  }

  @Test
  void theStationsOfALargeNetworkTakeTurnsAfterTheirFirstStatus() {
    assertThat(due("A", MANY, UP, UP, UP, UP, UP)).containsExactly(true, false, true, false, true);
    assertThat(due("B", MANY, UP, UP, UP, UP, UP)).containsExactly(true, true, false, true, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "B"})
  void neitherTroubleNorItsEndWaitsForTheStationsTurn(String station) {
    assertThat(due(station, MANY, UP, SILENT, SILENT, UP, CLOSED, CLOSED, UP)).containsOnly(true);
  }

  private static List<Boolean> due(String station, int stations, Heartbeat... heartbeats) {
    StatusSchedule schedule = new StatusSchedule(station, () -> stations);
    return Stream.of(heartbeats).map(schedule::isDueAt).toList();
  }

  private static Heartbeat heartbeat(LinkState state, double silentSeconds) {
    return new Heartbeat(1, "caster", state, "", silentSeconds, StreamCounts.NONE);
  }
}
