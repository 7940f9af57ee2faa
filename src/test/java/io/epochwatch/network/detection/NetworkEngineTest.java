package io.epochwatch.network.detection;

import static io.epochwatch.network.detection.MadeUp.FIRST_ROUND;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.EvidenceWindows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When a round is judged, and with whom. */
class NetworkEngineTest {
  private final List<MadeUp> stations =
      IntStream.range(0, 4).mapToObj(i -> new MadeUp("S" + i, 52, 4 + 0.1 * i * i)).toList();
  private final List<MadeUp> jammed = stations.subList(0, 3);
  private final MadeUp fourth = stations.get(3);
  private final List<Incident> told = new ArrayList<>();
  private NetworkEngine engine = new NetworkEngine(told::add);

  @Test
  void aRoundIsJudgedAsSoonAsAllHaveSpoken() {
    give(stations, 0, 4);
    jam(4);
    give(jammed, 4, 5);
    assertThat(told).isEmpty();

    give(List.of(fourth), 4, 5);

    assertThat(told).extracting(Incident::state).containsExactly(OPEN);
  }

  @Test
  void stationsThatFallBehindWithTheirProcessorChangeNothing() {
    give(stations, 0, 4);
    jam(4);
    give(stations.subList(2, 4), 4, 7);
    for (int round = 4; round < 7; round++) {
      for (MadeUp station : stations.subList(0, 2)) {
        assertThat(give(station, round, 6)).isTrue();
      }
    }

    assertThat(EvidenceWindows.of(told.get(0).gpsTime())).isEqualTo(FIRST_ROUND + 4);
    assertThat(told)
        .singleElement()
        .extracting(Incident::stations)
        .isEqualTo(List.of("S0", "S1", "S2"));
  }

  @Test
  void aStationThatNeverSpeaksAgainIsWaitedForOnce() {
    give(stations, 0, 4);
    give(jammed, 4, 8);
    jam(8);
    give(jammed, 8, 9);

    assertThat(told).hasSize(1);
    assertThat(give(fourth, 5, 8)).isFalse();
  }

  @Test
  void aPauseOfTheWholePipelineLeavesNobodyOut() {
    give(stations, 0, 4);
    jam(4);
    give(stations.subList(0, 1), 4, 5);

    assertThat(stations.subList(1, 4)).allMatch(station -> give(station, 4, 100));
    assertThat(told).hasSize(1);
  }

  @Test
  void anIngesterWhoseClockIsADayOffNeitherHoldsUpNorClosesRounds() {
    MadeUp behind = new MadeUp("BEHIND", 10, 10);
    for (int round = 0; round < 9; round++) {
      assertThat(give(fourth, round + 2880, round)).isFalse();
      give(behind, round - 2880, round);
      if (round == 8) {
        jam(round);
      }
      give(jammed, round, round + 1);
    }

    assertThat(told).hasSize(1);
  }

  @Test
  void liveAndSimulatedStationsNeverMix() {
    jammed.get(0).realm = DataOrigin.SIMULATED;
    jam(0);
    give(stations, 0, 6);

    assertThat(told).isEmpty();
  }

  @Test
  void filesThatAreReadOneAfterAnotherAreJudgedTogetherButNotWithAnotherDays() {
    for (MadeUp station : stations) {
      int first = station == fourth ? -10_000 : 0;
      station.realm = DataOrigin.RECORDED;
      station.flow(DataFlow.RECORDING, 0).jam(RadioBand.L1, FIRST_ROUND + first);
      IntStream.range(first, first + 20).forEach(round -> give(station, round, 500));
      give(station.flow(DataFlow.LEAVING, 0), first + 19, 500);
    }
    while (engine.awaitsTime()) {
      engine.idle(5_000);
    }

    assertThat(told).extracting(Incident::state).containsExactly(OPEN, CLOSED);
    assertThat(told.get(1).stations()).containsExactly("S0", "S1", "S2");
  }

  @Test
  void anIncidentClosesWhenItsStationsAreRemoved() {
    jam(0);
    give(stations, 0, 4);
    stations.forEach(station -> give(station.flow(DataFlow.LEAVING, 0), 3, 4));

    assertThat(told).extracting(Incident::state).containsExactly(OPEN, CLOSED);
  }

  private void jam(int round) {
    jammed.forEach(station -> station.jam(RadioBand.L1, FIRST_ROUND + round));
  }

  private void give(List<MadeUp> some, int from, int to) {
    for (int round = from; round < to; round++) {
      for (MadeUp station : some) {
        give(station, round, round);
      }
    }
  }

  /** Every record meets an engine that has just been restored. */
  private boolean give(MadeUp station, int round, int storedRound) {
    engine = NetworkEngine.restore(engine.snapshot(), told::add);
    return engine.accept(
        station.name, station.at(FIRST_ROUND + round), MadeUp.millis(FIRST_ROUND + storedRound));
  }
}
