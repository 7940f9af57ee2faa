package io.epochwatch.serve;

import static io.epochwatch.network.incident.IncidentKind.INTERFERENCE;
import static io.epochwatch.network.incident.IncidentKind.SATELLITE;
import static io.epochwatch.network.incident.IncidentState.CHANGED;
import static io.epochwatch.network.incident.IncidentState.CLOSED;
import static io.epochwatch.network.incident.IncidentState.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.network.incident.SampleIncidents;
import io.epochwatch.qc.event.Cause;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests how incidents, and the problems that they explain, appear in the API and the metrics. */
class ServedIncidentsTest {
  private final TestServer served = new TestServer();

  @BeforeEach
  void jamTwoStationsWhileOneOfThemAndAThirdHaveFaultsOfTheirOwn() {
    served.feed(
        new FakeStation("A").degraded(Cause.CN0_DROP_BAND, "L1", "jammed"),
        new FakeStation("B").degraded(Cause.CN0_DROP_BAND, "L2", "another band"),
        new FakeStation("C").degraded(Cause.CN0_DROP_BAND, "L1", "elsewhere"));
    served.network.incidents().take(SampleIncidents.of(SATELLITE, OPEN, "A", "B", "C"));
    served
        .network
        .incidents()
        .take(
            IncidentJson.toBytes(SampleIncidents.of(INTERFERENCE, OPEN, "A", "B")),
            TestServer.START.toEpochMilli());
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void onlyTheProblemThatTheIncidentExplainsPointsToIt() throws IOException {
    assertThat(served.json("/api/v1/stations/A").path("problems").toString())
        .contains("\"subject\":\"L1\",\"text\":\"jammed\",\"incident\":\"interference\"");
    assertThat(served.json("/api/v1/stations").findValuesAsText("incident")).hasSize(1);
    assertThat(series())
        .containsExactly(
            "gnss_station_problem_explained{station=\"A\",cause=\"cn0_drop_band\",subject=\"L1\","
                + "incident=\"interference\"} 1",
            "gnss_incident_stations{kind=\"interference\",incident=\"interference\",subject=\"L1\"} 2",
            "gnss_incident_stations{kind=\"satellite\",incident=\"satellite\",subject=\"G25\"} 3");
  }

  @Test
  void aClosedIncidentIsListedLastAndExplainsNothing() throws IOException {
    served.network.incidents().take(SampleIncidents.of(INTERFERENCE, CLOSED, "A", "B"));

    assertThat(served.json("/api/v1/incidents").findValuesAsText("state"))
        .containsExactly("open", "closed");
    assertThat(series()).singleElement().asString().contains("satellite");
  }

  @Test
  void whileTheNetworkStageIsStalledNoIncidentExplainsAProblem() throws IOException {
    served.progress.networkStageStalled = true;

    assertThat(served.json("/api/v1/incidents").path("current").asBoolean(true)).isFalse();
    assertThat(served.json("/api/v1/stations").findValuesAsText("incident")).isEmpty();
    assertThat(series()).isEmpty();
  }

  @Test
  void anIncidentWithoutUpdatesExpires() {
    served.pass(29 * 60);
    served.network.incidents().take(SampleIncidents.of(SATELLITE, CHANGED, "A", "B", "C"));
    assertThat(served.network.incidents().open()).hasSize(2);

    served.pass(2 * 60);

    assertThat(series()).singleElement().asString().contains("satellite");
    assertThat(served.network.incidents().explaining("A", "cn0_drop_band", "L1")).isNull();
  }

  private List<String> series() {
    return served
        .get("/metrics")
        .body()
        .lines()
        .filter(line -> line.contains("incident="))
        .toList();
  }
}
