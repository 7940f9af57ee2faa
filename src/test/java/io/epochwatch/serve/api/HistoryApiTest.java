package io.epochwatch.serve.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.serve.FakeHours;
import io.epochwatch.serve.FakeStation;
import io.epochwatch.serve.TestServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Requests the history as JSON and CSV from a server whose clock stands at 2026-03-01T12:00:18 GPS
 * time.
 */
class HistoryApiTest {
  private static final String LAST_DAY = "?from=2026-02-28&to=2026-03-01";

  private final TestServer served = new TestServer();

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void theNetworkIsGradedByStationIncludingThoseRemovedAndThoseNeverSeen() throws IOException {
    served.feed(new FakeStation("GOOD"), new FakeStation("NEW"), new FakeStation("PART"));
    served.hours("GOOD", 48, (ago, start) -> FakeHours.healthy(start));
    served.hours(
        "GONE",
        48,
        (ago, start) -> ago % 4 == 0 ? FakeHours.down(start) : FakeHours.healthy(start));
    served.hours("PART", 24, (ago, start) -> FakeHours.healthy(start));

    JsonNode stations = served.json("/api/v1/history" + LAST_DAY).get("stations");

    assertThat(stations.findValuesAsText("station")).containsExactly("GONE", "GOOD", "NEW", "PART");
    assertThat(stations.findValuesAsText("verdict"))
        .containsExactly("fail", "pass", "unknown", "unknown");
    assertThat(stations.findValuesAsText("availabilityPercent"))
        .containsExactly("75", "100", "null", "100");
    assertThat(stations.findValuesAsText("watchedPercent"))
        .containsExactly("100", "100", "0", "50");
    assertThat(stations.findValuesAsText("verdictReason"))
        .satisfiesExactly(
            gone ->
                assertThat(gone).startsWith("Availability is 75.00 %, but must be at least 99 %."),
            good -> assertThat(good).isEqualTo("Every grade passes."),
            fresh -> assertThat(fresh).startsWith("0 % of the span was watched"),
            part ->
                assertThat(part).isEqualTo("50 % of the span was watched, and a pass needs 95 %."));
    assertThat(stations.findValuesAsText("removed"))
        .containsExactly("true", "false", "false", "false");
    assertThat(stations.at("/0/causeSeconds/stream_down").asInt()).isEqualTo(6 * 3600);
    assertThat(stations.at("/0/availabilityByStep").toString()).startsWith("[0,100,100,100,0,");
    assertThat(stations.at("/3/watchedByStep").toString()).contains("0,0,100,100");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "position_shift|fail|The antenna was out of place for 1 h.",
        "wrong_position|fail|The station's position was wrong for 1 h.",
        "unusable_stream|fail|Rovers could not use the stream for 1 h.",
        "cn0_drop_band|pass|Every grade passes, though the station was degraded for 1 h."
      })
  void aProblemThatMisleadsRoversFailsTheVerdictThoughEveryGradePasses(
      String cause, String verdict, String reason) throws IOException {
    HealthInterval problem = new HealthInterval(0, 0, "degraded", List.of(cause), "");
    served.hours(
        "A",
        48,
        (ago, start) ->
            ago == 20 ? FakeHours.of(start, problem, 0, 12, 0.21, 45.5) : FakeHours.healthy(start));

    JsonNode station = served.json("/api/v1/history" + LAST_DAY).at("/stations/0");

    assertThat(station.get("grades")).allMatch(grade -> grade.asText().equals("pass"));
    assertThat(station.get("verdict").asText()).isEqualTo(verdict);
    assertThat(station.get("verdictReason").asText()).isEqualTo(reason);
  }

  @Test
  void aStationsTimelineHasNoHolesAndReachesNowOnlyWhileItsStatusIsFresh() throws IOException {
    served.hours(
        "A",
        5,
        (ago, start) ->
            ago == 3 ? null : ago == 2 ? FakeHours.down(start) : FakeHours.healthy(start));
    served.pass(300);
    served.feed(new FakeStation("A"));

    JsonNode history = served.json("/api/v1/stations/A/history");

    assertThat(history.get("from").asText()).isEqualTo("2026-03-01T07:00:00");
    assertThat(history.get("timeline").findValuesAsText("state"))
        .containsExactly("ok", "unknown", "down", "ok");
    assertThat(history.at("/timeline/2/from").asText()).isEqualTo("2026-03-01T09:59:42Z");
    assertThat(history.at("/timeline/3/to").asText()).isEqualTo("2026-03-01T12:05:00Z");
    assertThat(history.get("steps").findValuesAsText("availabilityPercent"))
        .containsExactly("100", "100", "null", "0", "100", "null");

    served.pass(31);

    assertThat(served.json("/api/v1/stations/A/history").get("timeline").findValuesAsText("state"))
        .endsWith("ok", "unknown");
  }

  @Test
  void longSpansGoByDayAndARecordingIsShownInItsOwnTime() throws IOException {
    served.hours("A", 100, (ago, start) -> FakeHours.healthy(start));
    served.hours("OLD", 10_000, (ago, start) -> ago > 9_976 ? FakeHours.healthy(start) : null);

    assertThat(served.json("/api/v1/stations/A/history").get("steps").findValuesAsText("epochs"))
        .containsExactly("57600", "86400", "86400", "86400", "43200");
    assertThat(served.json("/api/v1/stations/A/history?days=7&step=hour").get("steps"))
        .hasSize(168);
    assertThat(served.json("/api/v1/stations/OLD/history").get("verdict").asText())
        .isEqualTo("pass");
  }

  @Test
  void theCsvFileHasAByteOrderMarkHeadingsAndEmptyCellsForUnknownFigures() {
    served.feed(new FakeStation("NEW"));
    served.hours(
        "Zürich", 48, (ago, start) -> ago == 20 ? FakeHours.down(start) : FakeHours.healthy(start));

    HttpResponse<String> file = served.get("/api/v1/history.csv" + LAST_DAY);

    assertThat(file.headers().firstValue("content-type")).contains("text/csv; charset=utf-8");
    assertThat(file.body())
        .startsWith(
            "\uFEFFStation,From (GPS time),To (GPS time),Verdict,Watched (%),Availability (%),")
        .endsWith(
            "\r\n\"NEW\",2026-02-28 00:00:00,2026-03-01 00:00:00,unknown,0.00,,,,,,,,0,0,,0,0,0,0,86400,"
                + "unknown,unknown,unknown,unknown,unknown,,"
                + "\"0 % of the span was watched, and a pass needs 95 %.\",,\r\n"
                + "\"Zürich\",2026-02-28 00:00:00,2026-03-01 00:00:00,fail,100.00,95.833,94.875,0.208,0.210,"
                + "0.250,45.50,42.50,82800,3600,276,82800,0,3600,0,0,fail,fail,pass,pass,pass,\"stream_down\","
                + "\"Availability is 95.83 %, but must be at least 99 %. Completeness is 94.88 %, but must be over 95 %.\",,\r\n");
    assertThat(served.get("/api/v1/history.csv" + LAST_DAY + "&decimal=comma").body())
        .contains(";fail;100,00;95,833;");
    assertThat(served.get("/api/v1/stations/Z%C3%BCrich/history.csv" + LAST_DAY).body().lines())
        .hasSize(25);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          =1+1        | "'=1+1"
          +SUM(A1)    | "'+SUM(A1)"
          -2          | "'-2"
          @A1         | "'@A1"
          `\t=A1`     | "' =A1"
          a;=A1       | "a;'=A1"
          a","=A1     | "a"",'""=A1"
          0036        | "'0036"
          1E50        | "'1E50"
          MAR6        | "'MAR6"
          12-3        | "'12-3"
          MAR600SWE   | "MAR600SWE"
          3090        | "3090"
          SIM-ROME    | "SIM-ROME"
          """)
  void noNameBecomesAFormulaOrAnotherNumber(String name, String cell) {
    served.hours(name, 1, (ago, start) -> FakeHours.healthy(start));

    assertThat(served.get("/api/v1/history.csv").body().lines().toList().get(1))
        .startsWith(cell + ",2026");
  }

  @Test
  void whileTheHistoryIsBeingReadJsonSaysSoAndThereIsNoFile() throws IOException {
    served.progress.hasReadHistory = false;

    assertThat(served.json("/api/v1/history").get("complete").asBoolean()).isFalse();
    assertThat(served.get("/api/v1/history.csv").statusCode()).isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from=yesterday                  | from must be a GPS time such as
          to=2026-03-01T12:00Z            | to must be a GPS time such as
          from=%2B999999-01-01            | from must be a GPS time such as
          from=2026-03-02                 | from must lie before to, and in the past
          from=2026-02-02&to=2026-02-01   | from must lie before to
          from=2025-01-01                 | at most 400 days
          days=63&step=hour               | by hour, a span has at most 62 days
          days=0                          | days must be a whole number from 1 to 400
          days=1&from=2026-02-02          | give from or days, not both
          step=week                       | step must be hour or day
          station=A                       | unknown parameter station
          """)
  void aBadSpanIsRefusedWithItsReason(String query, String reason) {
    HttpResponse<String> answer = served.get("/api/v1/history?" + query);

    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(reason);
  }

  @Test
  void theHistoryNeedsTheToken() {
    try (TestServer guarded = new TestServer("secret", false)) {
      assertThat(guarded.get("/api/v1/history").statusCode()).isEqualTo(401);
      assertThat(guarded.get("/api/v1/history.csv").statusCode()).isEqualTo(401);
      assertThat(guarded.get("/api/v1/history.csv", "Authorization", "Bearer secret").statusCode())
          .isEqualTo(200);
    }
  }

  @Test
  void theSkyBaselineIsNullUntilOneArrivesAndTheManualNamesEveryField() throws IOException {
    served.feed(new FakeStation("A"));
    assertThat(served.json("/api/v1/stations/A/sky").get("memory").isNull()).isTrue();

    served.sky(
        "A",
        new SkyMap(List.of(new SkyMap.Patch(0, 15, 10, 20, -3.5, 0.9, null, 1.2, 0.0, false))));
    served.hours(
        "A",
        1,
        (ago, start) ->
            HourEntry.of(
                List.of(new HealthInterval((double) start, start + 60.0, "ok", List.of(), "")),
                0,
                1));

    JsonNode cell = served.json("/api/v1/stations/A/sky").at("/memory/cells/0");
    assertThat(cell.get("cn0OffsetDb").asDouble()).isEqualTo(-3.5);
    String manual = Files.readString(Path.of("docs/reference/api.md"));
    for (JsonNode object :
        List.of(
            cell,
            served.json("/api/v1/history").at("/stations/0"),
            served.json("/api/v1/stations/A/history").at("/timeline/0"))) {
      assertThat(object.fieldNames())
          .toIterable()
          .isNotEmpty()
          .allMatch(field -> manual.contains("`" + field + "`"));
    }
  }
}
