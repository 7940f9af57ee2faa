package io.epochwatch.serve.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epochwatch.Simulated;
import io.epochwatch.advice.Runbook;
import io.epochwatch.gnss.Enu;
import io.epochwatch.kafka.wire.StatusSerde;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.TestServer;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the JSON API's answers about stations, trends and events. */
class ApiTest {
  private final TestServer served = new TestServer();

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void theListCountsTheStatesAndSumsUpEachStation() throws IOException {
    served.feed(
        new FakeStation("C").down(),
        new FakeStation("A"),
        new FakeStation("B").degraded(Cause.CN0_DROP_BAND, "L1", "L1 is weak"));
    served.pass(2);

    JsonNode list = served.json("/api/v1/stations");

    assertThat(list.get("counts"))
        .hasToString(
            "{\"down\":1,\"stale\":0,\"degraded\":1,\"warming_up\":0,\"ok\":1,\"ended\":0}");
    assertThat(list.get("stations").findValuesAsText("station")).containsExactly("A", "B", "C");
    assertThat(list.at("/stations/1"))
        .isEqualTo(
            new ObjectMapper()
                .readTree(
                    """
                    {"station":"B","simulated":false,"state":"degraded","since":"2026-03-01T11:55:00Z",
                     "stateSeconds":302,"ageSeconds":2,
                     "problems":[{"cause":"cn0_drop_band","subject":"L1","text":"L1 is weak","severity":"warning",
                       "advice":{"text":"%s","command":null}}],
                     "missing":[],"longMultipathMeters":0.28,
                     "caster":"caster.example:2101","link":"up","linkDetail":"",
                     "receiver":"SEPT POLARX5","antenna":"LEIAR25.R4      LEIT",
                     "latitudeDegrees":55.4936,"longitudeDegrees":-8.4568,"current":true,
                     "satellites":36,"upperCn0DbHz":45.5,"lowerCn0DbHz":41.2,"multipathMeters":0.28,
                     "latencySeconds":0.25,"completeness":0.9875,"rotiTecuPerMinute":0.08,
                     "coordinateVerdict":"unknown"}
                    """
                        .formatted(Runbook.ofCause("cn0_drop_band").text())));
    assertThat(list.at("/stations/2/satellites").isNull()).isTrue();
  }

  private JsonNode detailOf(Scenario scenario, int seconds) throws IOException {
    StationEngine engine = new StationEngine("A", event -> {});
    new SimulatedStation(scenario).run(seconds, engine::accept);
    engine.accept(
        new Heartbeat(
            TestServer.START.toEpochMilli(), "c", LinkState.UP, "", 0, StreamCounts.NONE));
    served.network.status("A", engine.status());
    return served.json("/api/v1/stations/A");
  }

  @Test
  void aStationWithoutOrbitsIsOkButSaysWhichChecksAreOffAndHowToTurnThemOn() throws IOException {
    Scenario scenario = Simulated.healthy().every(5);
    assertThat(detailOf(scenario, 300).get("checksOff")).isEmpty();
    assertThat(detailOf(scenario.withoutEphemerides(), 20).get("missing")).isEmpty();

    JsonNode blind = detailOf(scenario.withoutEphemerides(), 300);

    assertThat(blind.get("state").asText()).isEqualTo("ok");
    assertThat(blind.get("missing")).hasToString("[\"orbits\"]");
    assertThat(blind.at("/checksOff/0/text").asText()).contains("wrong position", "obstructions");
    assertThat(blind.at("/checksOff/0/remedy").asText()).contains("1019", "nav");
  }

  @Test
  void theTrendsKeepTheTwoWindowsOfMultipathApart() throws IOException {
    detailOf(Simulated.healthy(), 40);

    JsonNode trends = served.json("/api/v1/stations/A/trends");

    assertThat(trends.at("/shortMultipathMeters/0").asDouble()).isPositive();
    assertThat(trends.get("longMultipathMeters")).hasToString("[null]");
    assertThat(trends.get("multipathMeters")).isEqualTo(trends.get("shortMultipathMeters"));
  }

  @Test
  void frozenEpochsAreNotedOnce() throws IOException {
    served.feed(new FakeStation("A").frozen(42));

    assertThat(served.json("/api/v1/stations/A").get("notes"))
        .map(JsonNode::asText)
        .filteredOn(note -> note.startsWith("42 epochs"))
        .containsExactly("42 epochs left out in whole or in part, for repeating the last values.");
  }

  @Test
  void aStationThatIsNoLongerRenewedIsStaleAndHasNoFigures() throws IOException {
    served.feed(new FakeStation("A").degraded(Cause.LATENCY, "", "late"));
    served.pass(30);
    assertThat(served.json("/api/v1/stations/A").get("state").asText()).isEqualTo("degraded");

    served.pass(1);

    JsonNode station = served.json("/api/v1/stations/A");
    assertThat(station.get("state").asText()).isEqualTo("stale");
    assertThat(station.get("stateSeconds").asInt()).isEqualTo(31);
    assertThat(station.get("problems")).isEmpty();
    assertThat(station.get("upperCn0DbHz").isNull()).isTrue();
  }

  @Test
  void aStationCarriesItsStatusAsItIsOnTheTopic() throws IOException {
    FakeStation station = new FakeStation("A");
    served.feed(station);

    assertThat(served.json("/api/v1/stations/A").get("status"))
        .isEqualTo(new ObjectMapper().readTree(StatusSerde.toBytes(station.at(TestServer.START))));
  }

  @Test
  void trendsShowAHoleWhereNoStatusCameAndCountsByStep() throws IOException {
    served.feed(new FakeStation("A").counts(100, 1));
    served.pass(20);
    served.feed(new FakeStation("A").counts(120, 2));
    served.pass(5);
    served.feed(new FakeStation("A").counts(125, 4).cn0(39));

    JsonNode trends = served.json("/api/v1/stations/A/trends");

    assertThat(trends.at("/unixSeconds/2").asLong())
        .isEqualTo(TestServer.START.getEpochSecond() + 20);
    assertThat(trends.get("upperCn0DbHz")).hasToString("[45.5,null,39]");
    assertThat(trends.get("slips")).hasToString("[null,null,12]");
  }

  @Test
  void eventsComeNewestFirstAndCanBeChosen() throws IOException {
    served.feed(new FakeStation("A"), new FakeStation("B"));
    served.event("A", time -> new Gap(time, 3, 2));
    served.pass(1);
    served.event("B", time -> new ClockJump(time, 1, true, true, false));
    served.pass(1);
    served.event("A", time -> new Displacement(time, new Enu(0.1, 0, 0)));

    assertThat(types("/api/v1/events")).containsExactly("displacement", "clock_jump", "gap");
    assertThat(types("/api/v1/events?limit=1")).containsExactly("displacement");
    assertThat(types("/api/v1/events?type=gap,clock_jump")).containsExactly("clock_jump", "gap");
    assertThat(types("/api/v1/stations/A/events")).containsExactly("displacement", "gap");
  }

  @ParameterizedTest
  @CsvSource({
    "stations/NONE,404,no such station: NONE",
    "stations/A/other,404,no such route",
    "other,404,no such route",
    "events?limit=0,400,from 1 to 1000",
    "events?limit=1001,400,from 1 to 1000",
    "events?limit=many,400,from 1 to 1000",
    "events?typ=gap,400,unknown parameter typ"
  })
  void aBadRequestGetsItsReason(String path, int status, String reason) throws IOException {
    served.feed(new FakeStation("A"));

    var response = served.get("/api/v1/" + path);

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(new ObjectMapper().readTree(response.body()).get("error").asText()).contains(reason);
  }

  @Test
  void aHostileNameComesBackAsTheSameText() throws IOException {
    String name = FakeStation.HOSTILE;
    served.feed(new FakeStation(name).antenna(name));
    served.event(
        name,
        time ->
            new HealthChange(
                time,
                HealthState.DEGRADED,
                HealthState.OK,
                List.of(new Problem(Cause.METADATA_CHANGE, "", name))));
    String path = "/api/v1/stations/" + TestServer.segment(name);

    assertThat(served.json("/api/v1/stations").at("/stations/0/station").asText()).isEqualTo(name);
    assertThat(served.json(path).get("antenna").asText()).isEqualTo(name);
    assertThat(served.json(path + "/trends").get("station").asText()).isEqualTo(name);
    assertThat(served.json(path + "/events").at("/events/0/problems/0/text").asText())
        .isEqualTo(name);
    assertThat(served.get(path).headers().map())
        .containsEntry("content-type", List.of("application/json"))
        .containsEntry("x-content-type-options", List.of("nosniff"));
  }

  @Test
  void theManualNamesEveryField() throws IOException {
    served.feed(new FakeStation("A"));
    String manual = Files.readString(Path.of("docs/reference/api.md"));

    for (String path :
        List.of(
            "stations",
            "stations/A",
            "stations/A/trends",
            "stations/A/sky",
            "stations/A/history",
            "history",
            "events")) {
      served
          .json("/api/v1/" + path)
          .fieldNames()
          .forEachRemaining(field -> assertThat(manual).contains("`" + field + "`"));
    }
  }

  private List<String> types(String path) throws IOException {
    return served.json(path).get("events").findValuesAsText("type");
  }
}
