package io.epochwatch.serve.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.serve.FakeProgress;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.TestServer;
import io.epochwatch.station.LinkState;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests what the serve role keeps in memory about each station, and when a station turns stale. */
class NetworkTest {
  private Instant now = TestServer.START;
  private final Network network = new Network(() -> now, new FakeProgress());

  @Test
  void aTrendKeepsTheLastHalfHour() {
    for (int step = 0; step < 400; step++) {
      now = now.plusSeconds(RecentValues.STEP_SECONDS);
      network.status("A", new FakeStation("A").latency((double) step).at(now));
    }

    RecentValues trend = network.trend("A");

    assertThat(trend.value(RecentValues.Series.LATENCY, trend.firstStep())).isEqualTo(220);
    assertThat(trend.value(RecentValues.Series.LATENCY, trend.lastStep())).isEqualTo(399);
  }

  @Test
  void aStatusKeepsItsSatellitesWithTheirUnknownValues() {
    StationStatus status =
        new FakeStation("A")
            .at(now)
            .withSatellites(
                List.of(
                    new SatelliteStatus("G01", 359.9, -0.4, null, 0.123),
                    new SatelliteStatus("E11", null, null, 45.0, null)));

    network.status("A", status);

    assertThat(network.stations()).extracting(StationView::status).containsExactly(status);
  }

  @Test
  void aBurstOfSlipsPushesOutNoChangeOfHealth() {
    network.status("A", new FakeStation("A").at(now));
    network.event(event("health", 0));
    IntStream.range(1, 500).forEach(second -> network.event(event("slip", second)));

    List<LoggedEvent> events = network.events(null, type -> true, 1000);

    assertThat(events).hasSize(EventLog.FINDINGS + 1);
    assertThat(events.get(EventLog.FINDINGS).type()).isEqualTo("health");
  }

  @Test
  void anEventThatComesTwiceIsListedOnce() {
    network.event(event("gap", 0));
    network.event(event("gap", 0));

    assertThat(network.events("A", type -> true, 10)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{\"station\":\"A\",\"type\":\"gap\"}",
        "{\"station\":\"A\",\"type\":\"gap\",\"gpsTime\":\"2026-03-01T12:00:18\",\"time\":\"noon\"}",
        "{\"station\":\"A\",\"type\":\"gap\",\"gpsTime\":\"2026-03-01T12:00:18\",\"time\":\"2026-03-01T12:00:00Z\"",
        "{\"station\":\"A\",\"type\":\"gap\",\"gpsTime\":\"2026-03-01T12:00:18\",\"time\":\"2026-03-01T12:00:00Z\"},{}"
      })
  void whatIsNotOneWholeEventIsLeftOut(String json) {
    assertThat(network.event(json.getBytes(UTF_8))).isFalse();
    assertThat(network.events("A", type -> true, 10)).isEmpty();
  }

  @Test
  void aRemovedStationComesBackWithoutItsPast() {
    network.status("A", new FakeStation("A").at(now));
    network.event(event("gap", 0));

    network.status("A", null);
    network.status("A", new FakeStation("A").at(now.plusSeconds(60)));

    assertThat(network.events("A", type -> true, 10)).isEmpty();
    assertThat(network.trend("A").firstStep()).isEqualTo(network.trend("A").lastStep());
  }

  @Test
  void anIngesterWhoseClockRunsAheadStillTurnsStale() {
    network.status("A", new FakeStation("A").at(now.plusSeconds(3600)));
    now = now.plusSeconds(31);

    assertThat(network.station("A").condition()).isEqualTo(StationCondition.STALE);
  }

  @Test
  void aFileThatHasEndedNeverTurnsStale() {
    network.status("A", new FakeStation("A").link(LinkState.ENDED).at(now));
    now = now.plusSeconds(3600);

    assertThat(network.station("A").condition()).isEqualTo(StationCondition.ENDED);
    assertThat(network.station("A").hasCurrentValues()).isTrue();
  }

  @Test
  void theStateOfARecordingIsTimedByTheRecording() {
    network.status("A", edited(new FakeStation("A").latency(null), "2026-03-01", "2020-06-25"));

    assertThat(network.station("A").stateSeconds()).isEqualTo(300);
  }

  @ParameterizedTest
  @CsvSource({
    "\"caster\",\"other\",incomplete link",
    "\"antennaType\",\"other\",incomplete equipment",
    "\"problems\",\"other\",incomplete health",
    "\"signal\",\"other\",incomplete signal",
    "2026-03-01,today,not ISO 8601",
    "\"A\",\"B\",another station"
  })
  void anIncompleteStatusIsRefusedAndTheLastGoodOneStays(String from, String to, String reason) {
    StationStatus good = new FakeStation("A").at(now);
    network.status("A", good);

    assertThatThrownBy(() -> network.status("A", edited(new FakeStation("A"), from, to)))
        .hasMessageContaining(reason);
    assertThat(network.station("A").status()).isEqualTo(good);
  }

  private StationStatus edited(FakeStation station, String from, String to) {
    String json = new String(StatusSerde.toBytes(station.at(now)), UTF_8);
    return StatusSerde.fromBytes(json.replace(from, to).getBytes(UTF_8));
  }

  private byte[] event(String type, int second) {
    return "{\"station\":\"A\",\"type\":\"%s\",\"time\":\"%s\",\"gpsTime\":\"2026-03-01T12:00:18\"}"
        .formatted(type, now.plusSeconds(second))
        .getBytes(UTF_8);
  }
}
