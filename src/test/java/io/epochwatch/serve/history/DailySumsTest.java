package io.epochwatch.serve.history;

import static io.epochwatch.qc.count.history.HourEntry.DAY_SECONDS;
import static io.epochwatch.qc.count.history.HourEntry.HOUR_SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.StoredFixtures;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.serve.FakeHours;
import io.epochwatch.serve.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The history of days whose hours have expired. The server's clock starts on 1 March at noon. */
class DailySumsTest {
  private static final String FEBRUARY = "/api/v1/stations/A/history?from=2026-02-01&to=2026-03-01";
  private static final long DAY = HourEntry.dayOf(FakeHours.hoursBefore(TestServer.START, 24));

  private final TestServer before = new TestServer();
  private final TestServer after = new TestServer();

  @AfterEach
  void stop() {
    before.close();
    after.close();
  }

  @Test
  void lastMonthPassesAtTheEndOfThisOne() throws IOException {
    before.hours("A", 700, (ago, start) -> FakeHours.healthy(start));
    after.pass(29 * DAY_SECONDS);
    // The 35 days of hours begin in the middle of 23 February.
    after.hours("A", 35 * 24, (ago, start) -> FakeHours.healthy(start));
    assertThat(after.json(FEBRUARY).get("verdict").asText()).isEqualTo("unknown");

    storeSums();

    JsonNode month = after.json(FEBRUARY);
    assertThat(month.get("verdict").asText()).isEqualTo("pass");
    assertThat(month.get("epochs").asLong()).isEqualTo(28L * DAY_SECONDS);
    assertThat(after.network.history().unstoredDays())
        .as("the half day that is left does not replace the whole one")
        .hasSize(29)
        .doesNotContainKey(HistoryWire.dayKey("A", DAY - 5L * DAY_SECONDS));
  }

  @Test
  void theSumsGiveTheAnswerOfTheHours() throws IOException {
    before.hours("A", 700, DailySumsTest::eventful);
    storeSums();

    ObjectNode fromHours = (ObjectNode) before.json(FEBRUARY);
    ObjectNode fromSums = (ObjectNode) after.json(FEBRUARY);

    assertThat(fromHours.remove("hoursExpired").asBoolean()).isFalse();
    assertThat(fromSums.remove("hoursExpired").asBoolean()).isTrue();
    assertThat(fromSums.get("downSeconds").asInt()).isPositive();
    assertThat(fromSums.toPrettyString()).isEqualTo(fromHours.toPrettyString());
  }

  @Test
  void aSpanInsideASummedDayIsWidenedUnlessHoursAreAskedFor() throws IOException {
    before.hours("A", 100, (ago, start) -> FakeHours.healthy(start));
    storeSums();
    String path = "/api/v1/stations/A/history?from=2026-02-27T06:00&to=2026-02-27T09:00";

    assertThat(after.json(path).get("epochs").asInt()).isEqualTo(DAY_SECONDS);
    assertThat(after.json(path).get("steps")).hasSize(1);
    assertThat(after.json(path + "&step=hour").get("watchedPercent").asInt()).isZero();
    assertThat(after.json("/api/v1/history?days=400").at("/stations/0/epochs").asInt())
        .isEqualTo(88 * HOUR_SECONDS);
  }

  @Test
  void aDayIsStoredOnceItHasEndedAndAgainIfItsHoursChange() {
    History history = before.network.history();
    before.hours("A", 36, (ago, start) -> ago == 20 ? null : FakeHours.healthy(start));
    assertThat(history.unstoredDays()).containsOnlyKeys(HistoryWire.dayKey("A", DAY));

    history.unstoredDays().forEach(history::takeDay);
    assertThat(history.unstoredDays()).isEmpty();

    before.hours("A", 20, (ago, start) -> FakeHours.healthy(start));
    assertThat(history.unstoredDays()).containsOnlyKeys(HistoryWire.dayKey("A", DAY));
  }

  @Test
  void aDayWithManyEpisodesStaysSmallAndKeepsThemAll() {
    byte[] value = HistoryWire.toBytes(DailySums.of(flappingDay()));

    assertThat(value.length).isLessThan(1000);
    assertThat(HistoryWire.day(value).get(0).intervals()).hasSize(96);
  }

  @Test
  void aLaterOrDamagedDayIsRefusedAndCounted() {
    History history = after.network.history();
    byte[] later = HistoryWire.toBytes(List.of(FakeHours.healthy(DAY)));
    later[1] = 2;
    byte[] reversed =
        HistoryWire.toBytes(List.of(FakeHours.healthy(DAY + HOUR_SECONDS), FakeHours.healthy(DAY)));

    Map.of(
            "format 2",
            later,
            "out of order",
            reversed,
            "no time",
            new byte[] {8, 1},
            "damaged",
            new byte[] {8, 1, 42, 1, 0})
        .forEach(
            (why, value) ->
                assertThatThrownBy(() -> history.takeDay("A/1", value)).hasMessageContaining(why));
    assertThat(history.unreadable()).isEqualTo(4);
  }

  static Stream<Path> releases() throws IOException {
    return StoredFixtures.releasesWith("history-days.gz");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theDaysOfEachReleaseOpen(Path release) throws IOException {
    List<byte[]> values = StoredFixtures.read(release.resolve("history-days.gz"));

    HistoryTotals healthy = new HistoryTotals(DAY_SECONDS, HistoryWire.day(values.get(0)));
    HistoryTotals flapping = new HistoryTotals(DAY_SECONDS, HistoryWire.day(values.get(1)));

    assertThat(healthy.epochs()).isEqualTo(DAY_SECONDS);
    assertThat(healthy.verdict().key()).isEqualTo("pass");
    assertThat(flapping.causeSeconds()).isEqualTo(Map.of("latency", 48 * 900.0));
  }

  /** Writes this release's fixture into the folder that is named. */
  public static void main(String[] args) throws IOException {
    List<HourEntry> healthy =
        IntStream.range(0, 24)
            .mapToObj(hour -> FakeHours.healthy(DAY + (long) hour * HOUR_SECONDS))
            .toList();
    StoredFixtures.write(
        Path.of(args[0], "history-days.gz"),
        Stream.of(healthy, flappingDay()).map(DailySums::of).map(HistoryWire::toBytes).toList());
  }

  private void storeSums() {
    before.network.history().unstoredDays().forEach(after.network.history()::takeDay);
  }

  /** Hours with outages, stops of the monitor, a moved antenna, and another interval. */
  private static HourEntry eventful(int ago, long start) {
    HealthInterval moved = new HealthInterval(0, 0, "degraded", List.of("position_shift"), "Moved");
    HourEntry hour = FakeHours.healthy(start);
    return switch (ago % 53) {
      case 3, 4 -> FakeHours.down(start);
      case 9 -> null;
      case 20 -> FakeHours.of(start, moved, 0, 900, 0.21, 45.5);
      case 30 ->
          new HourEntry(hour.intervals(), 120, 0, 30, hour.counts(), false, 45.5, 42.5, 0.25);
      case 40 ->
          new HourEntry(hour.intervals(), 3600, 0, 1, hour.counts(), true, 45.5, 42.5, Double.NaN);
      default -> hour;
    };
  }

  /** Late for every other quarter of an hour. */
  private static List<HourEntry> flappingDay() {
    List<HourEntry> hours = new ArrayList<>();
    for (long start = DAY; start < DAY + DAY_SECONDS; start += HOUR_SECONDS) {
      List<HealthInterval> line = new ArrayList<>();
      for (double from = (double) start; from < start + HOUR_SECONDS; from += 1800) {
        line.add(new HealthInterval(from, from + 900, "ok", List.of(), ""));
        line.add(
            new HealthInterval(
                from + 900, from + 1800, "degraded", List.of("latency"), "Late at " + from));
      }
      hours.add(HourEntry.of(line, 0, 1));
    }
    return hours;
  }
}
