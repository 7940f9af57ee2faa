package io.epochwatch.network.detection;

import static io.epochwatch.network.detection.ScriptedStation.FIRST_WINDOW;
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

/** Tests when the network engine evaluates a window, and which stations it compares. */
class NetworkEngineTest {
  private final List<ScriptedStation> stations =
      IntStream.range(0, 4)
          .mapToObj(i -> new ScriptedStation("S" + i, 52, 4 + 0.1 * i * i))
          .toList();
  private final List<ScriptedStation> jammed = stations.subList(0, 3);
  private final ScriptedStation fourth = stations.get(3);
  private final List<Incident> published = new ArrayList<>();
  private NetworkEngine engine = new NetworkEngine(published::add);

  @Test
  void aWindowIsEvaluatedAsSoonAsAllEvidenceIsIn() {
    send(stations, 0, 4);
    jam(4);
    send(jammed, 4, 5);
    assertThat(published).isEmpty();

    send(List.of(fourth), 4, 5);

    assertThat(published).extracting(Incident::state).containsExactly(OPEN);
  }

  @Test
  void stationsThatFallBehindWithTheirProcessorChangeNothing() {
    send(stations, 0, 4);
    jam(4);
    send(stations.subList(2, 4), 4, 7);
    for (int window = 4; window < 7; window++) {
      for (ScriptedStation station : stations.subList(0, 2)) {
        assertThat(send(station, window, 6)).isTrue();
      }
    }

    assertThat(EvidenceWindows.of(published.get(0).gpsTime())).isEqualTo(FIRST_WINDOW + 4);
    assertThat(published)
        .singleElement()
        .extracting(Incident::stations)
        .isEqualTo(List.of("S0", "S1", "S2"));
  }

  @Test
  void aSilentStationDelaysOnlyOneWindow() {
    send(stations, 0, 4);
    send(jammed, 4, 8);
    jam(8);
    send(jammed, 8, 9);

    assertThat(published).hasSize(1);
    assertThat(send(fourth, 5, 8)).isFalse();
  }

  @Test
  void aPauseOfTheWholePipelineDropsNoEvidence() {
    send(stations, 0, 4);
    jam(4);
    send(stations.subList(0, 1), 4, 5);

    assertThat(stations.subList(1, 4)).allMatch(station -> send(station, 4, 100));
    assertThat(published).hasSize(1);
  }

  @Test
  void anIngesterWhoseClockIsADayOffNeitherHoldsUpNorClosesWindows() {
    ScriptedStation behind = new ScriptedStation("BEHIND", 10, 10);
    for (int window = 0; window < 9; window++) {
      assertThat(send(fourth, window + 2880, window)).isFalse();
      send(behind, window - 2880, window);
      if (window == 8) {
        jam(window);
      }
      send(jammed, window, window + 1);
    }

    assertThat(published).hasSize(1);
  }

  @Test
  void liveAndSimulatedStationsNeverMix() {
    jammed.get(0).origin = DataOrigin.SIMULATED;
    jam(0);
    send(stations, 0, 6);

    assertThat(published).isEmpty();
  }

  @Test
  void recordingsAreComparedOnlyWithThoseOfTheSameDay() {
    for (ScriptedStation station : stations) {
      int first = station == fourth ? -10_000 : 0;
      station.origin = DataOrigin.RECORDED;
      station.flow(DataFlow.RECORDING, 0).jam(RadioBand.L1, FIRST_WINDOW + first);
      IntStream.range(first, first + 20).forEach(window -> send(station, window, 500));
      send(station.flow(DataFlow.LEAVING, 0), first + 19, 500);
    }
    while (engine.awaitsTime()) {
      engine.idle(5_000);
    }

    assertThat(published).extracting(Incident::state).containsExactly(OPEN, CLOSED);
    assertThat(published.get(1).stations()).containsExactly("S0", "S1", "S2");
  }

  @Test
  void anIncidentClosesWhenItsStationsAreRemoved() {
    jam(0);
    send(stations, 0, 4);
    stations.forEach(station -> send(station.flow(DataFlow.LEAVING, 0), 3, 4));

    assertThat(published).extracting(Incident::state).containsExactly(OPEN, CLOSED);
  }

  private void jam(int window) {
    jammed.forEach(station -> station.jam(RadioBand.L1, FIRST_WINDOW + window));
  }

  private void send(List<ScriptedStation> some, int from, int to) {
    for (int window = from; window < to; window++) {
      for (ScriptedStation station : some) {
        send(station, window, window);
      }
    }
  }

  /** Restores the engine from a snapshot before every record, to test snapshots too. */
  private boolean send(ScriptedStation station, int window, int storedWindow) {
    engine = NetworkEngine.restore(engine.snapshot(), published::add);
    return engine.accept(
        station.name,
        station.at(FIRST_WINDOW + window),
        ScriptedStation.millis(FIRST_WINDOW + storedWindow));
  }
}
