package io.epochwatch.serve;

import static io.epochwatch.serve.TestServer.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.StoredFixtures;
import io.epochwatch.gnss.Enu;
import io.epochwatch.kafka.coordinates.PublishedSolution;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.kafka.coordinates.SeriesRecords;
import io.epochwatch.network.baseline.CoordinateJson;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.network.baseline.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The stations' coordinates in the API, the metrics and the terminal. */
class ServedCoordinatesTest {
  private static final Path FIXTURE = Path.of("src/test/resources/stored/3/coordinate-series.gz");

  private final TestServer served = new TestServer();

  /** Writes the fixture of a new format: keys and values in turn. */
  public static void main(String[] arguments) throws IOException {
    List<byte[]> items = new ArrayList<>();
    records(solution(0, Outcome.DISAGREES, 0.44))
        .forEach((key, value) -> items.addAll(List.of(key.getBytes(UTF_8), value)));
    StoredFixtures.write(Path.of(arguments[0]), items);
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void aStoredFailureIsInTheListTheAnswerAndTheMetrics() throws IOException {
    served.feed(new FakeStation("A"), new FakeStation("B"));
    List<byte[]> items = StoredFixtures.read(FIXTURE);
    for (int i = 0; i < items.size(); i += 2) {
      served.network.coordinates().take(new String(items.get(i), UTF_8), items.get(i + 1), 0);
    }

    JsonNode stations = served.json("/api/v1/stations").get("stations");
    assertThat(stations.findValuesAsText("coordinateVerdict")).containsExactly("fail", "unknown");
    assertThat(stations.findValuesAsText("coordinateProblem"))
        .containsExactly("The broadcast position is 44 cm too low against NORTH and SOUTH.");
    JsonNode answer = served.json("/api/v1/stations/A/coordinates");
    assertThat(answer.at("/latest/referencePoint/heightMeters").asDouble()).isEqualTo(75);
    assertThat(answer.get("unixSeconds")).hasToString("[" + START.getEpochSecond() + "]");
    assertThat(answer.get("offsetMeters"))
        .hasToString("{\"east\":[0.001],\"north\":[-0.002],\"up\":[0.44]}");
    assertThat(served.json("/api/v1/stations/B/coordinates").get("latest").isNull()).isTrue();
    assertThat(metrics())
        .containsExactly(
            "gnss_coordinate_offset_meters{station=\"A\",axis=\"east\"} 0.001",
            "gnss_coordinate_offset_meters{station=\"A\",axis=\"north\"} -0.002",
            "gnss_coordinate_offset_meters{station=\"A\",axis=\"up\"} 0.44",
            "gnss_coordinate_verdict{station=\"A\",verdict=\"fail\",reason=\"disagrees\"} 1");
  }

  @Test
  void afterThreeHoursOfDataWithoutASolutionAPassIsUnknownAndAFailureStands() {
    FakeSolutions.publish(served.network, "A", true);
    FakeSolutions.publish(served.network, "B", false);
    served.pass(3 * 3600 + 1);
    served.feed(new FakeStation("A"), new FakeStation("B"));

    assertThat(metrics())
        .containsExactly(
            "gnss_coordinate_verdict{station=\"A\",verdict=\"unknown\",reason=\"outdated\"} 1",
            "gnss_coordinate_verdict{station=\"B\",verdict=\"fail\",reason=\"outdated\"} 1");
  }

  @Test
  void theSeriesIsHourlyFor35DaysAndDailyFor400AndTheCompactedTopicRebuildsIt() {
    Map<String, byte[]> compacted = new LinkedHashMap<>();
    for (int hoursAgo = 420 * 24; hoursAgo >= 0; hoursAgo--) {
      CoordinateSolution solution = solution(hoursAgo, Outcome.AGREES, 1e-6 * hoursAgo);
      Map<String, byte[]> records = SeriesRecords.of("A", SeriesPoint.of(solution), new byte[0]);
      records.remove("latest A");
      records.forEach((key, value) -> served.network.coordinates().take(key, value, 0));
      compacted.putAll(records);
    }

    List<SeriesPoint> points = served.network.coordinates().points("A");
    // Today has reached noon.
    assertThat(points).hasSize(13 + 35 * 24 + (400 - 35));
    assertThat(points.get(0).offset().up()).isEqualTo((float) (1e-6 * (400 * 24 - 11)));
    assertThat(compacted).hasSize(35 * 24 + 421);
    try (TestServer restarted = new TestServer()) {
      compacted.forEach((key, value) -> restarted.network.coordinates().take(key, value, 0));
      List<SeriesPoint> rebuilt = restarted.network.coordinates().points("A");
      assertThat(rebuilt).isSubsetOf(points).startsWith(points.get(0));
      assertThat(rebuilt).containsAll(points.subList(points.size() - 35 * 24, points.size()));
    }
  }

  @Test
  void theHistoryFailsWithOneSolutionAndPassesOnlyIfNearlyEveryHourDoes() throws IOException {
    for (String name : List.of("GOOD", "ONCE", "NEW")) {
      served.feed(new FakeStation(name));
      served.hours(name, 24, (ago, hour) -> FakeHours.healthy(hour));
      for (int hoursAgo = name.equals("NEW") ? 12 : 24; hoursAgo > 0; hoursAgo--) {
        boolean fails = name.equals("ONCE") && hoursAgo == 5;
        FakeSolutions.publish(
            served.network,
            FakeSolutions.of(
                name,
                START.minus(Duration.ofHours(hoursAgo)),
                fails ? Outcome.DISAGREES : Outcome.AGREES,
                new Enu(0, 0, fails ? 0.44 : 0.01)));
      }
    }
    String span = "?from=2026-02-28T12:00&to=2026-03-01T12:00";

    assertThat(served.json("/api/v1/history" + span).get("stations"))
        .map(
            row ->
                String.join(
                    " ",
                    row.get("station").asText(),
                    row.at("/grades/coordinates").asText(),
                    row.get("coordinateOffsetMeters").asText(),
                    row.get("verdict").asText()))
        .containsExactly("GOOD pass 0.01 pass", "NEW unknown 0.01 pass", "ONCE fail 0.44 fail");
    assertThat(served.get("/api/v1/stations/ONCE/history.csv" + span).body().lines())
        .filteredOn(line -> !line.endsWith(",0.010,pass"))
        .hasSize(2)
        .last()
        .asString()
        .endsWith(
            "\"The coordinates were 44 cm from where the neighbours measure them.\",0.440,fail");
  }

  @Test
  void onlyTheBeginningAndTheEndOfAFailureAreAnnounced() {
    List<Verdict> told = new ArrayList<>();
    served.network.coordinates().listen(solution -> told.add(solution.verdict()), 0);
    for (boolean passes : new boolean[] {true, false, false, true, true}) {
      FakeSolutions.publish(served.network, "A", passes);
    }

    assertThat(told).containsExactly(Verdict.FAIL, Verdict.PASS);
  }

  @Test
  void aSolutionReadsBackWholeAndOneOfALaterReleaseAsFarAsItIsKnown() {
    String json = new String(CoordinateJson.toBytes(solution(0, Outcome.DISAGREES, 0.44)), UTF_8);
    CoordinateSolution read = PublishedSolution.read(json.getBytes(UTF_8)).toSolution();
    assertThat(read.text()).isEqualTo(solution(0, Outcome.DISAGREES, 0.44).text());
    assertThat(read.measured().sigma()).isEqualTo(new Enu(0.002, 0.003, 0.007));

    String later = json.replace("\"fail\"", "\"doubtful\",\"new\":1").replace("disagrees", "tilts");
    assertThat(PublishedSolution.read(later.getBytes(UTF_8)))
        .returns(Verdict.UNKNOWN, PublishedSolution::verdict)
        .returns("tilts", PublishedSolution::reason);
    for (byte[] junk :
        List.of(new byte[0], new byte[40], ("\u0001" + json + "}").getBytes(UTF_8))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> served.network.coordinates().take("latest A", junk, 0));
    }
  }

  private static CoordinateSolution solution(int hoursAgo, Outcome outcome, double upMeters) {
    return FakeSolutions.of(
        "A", START.minus(Duration.ofHours(hoursAgo)), outcome, new Enu(0.001, -0.002, upMeters));
  }

  private static Map<String, byte[]> records(CoordinateSolution solution) {
    return SeriesRecords.of("A", SeriesPoint.of(solution), CoordinateJson.toBytes(solution));
  }

  private List<String> metrics() {
    return served
        .get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("gnss_coord"))
        .toList();
  }
}
