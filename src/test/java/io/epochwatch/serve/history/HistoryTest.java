package io.epochwatch.serve.history;

import static io.epochwatch.serve.history.Monitored.NAME;
import static io.epochwatch.serve.history.Monitored.START;
import static io.epochwatch.serve.history.Monitored.START_SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epochwatch.SharedData;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.count.history.HealthInterval;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.Grades;
import io.epochwatch.report.StationReport;
import io.epochwatch.serve.FakeHours;
import io.epochwatch.sim.Effect;
import io.epochwatch.sim.Fault;
import io.epochwatch.sim.Scenario;
import io.epochwatch.station.PipelineLoss;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Follows a station's records through the hourly entries and their stored form to the history's
 * totals, and compares those with the report of the same data.
 */
class HistoryTest {
  private static final String REAL_DAY = "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz";
  private static final String REAL_ORBITS = "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz";
  private static final List<StationRecord> REAL_HOURS = new ArrayList<>();

  @Test
  void itAgreesWithTheReportOfAStationThatSlipsAndLosesEpochs() {
    Monitored station =
        new Monitored(
            Scenario.healthy(1, START)
                .with(
                    new Fault(3000, 4200, new Effect.MissingEpochs(0.2)),
                    new Fault(5000, 6000, new Effect.RandomSlips(0.05, 0, 90))));
    station.sends(130).isDown(20).sends(30).isRetired();

    HistoryTotals totals = station.hours(0, 3);
    StationReport report = station.report();

    assertThat(totals.epochs()).isEqualTo(report.epochs());
    assertThat(totals.missedEpochs())
        .isEqualTo(report.epochsDue().total() - report.epochs())
        .isGreaterThan(40);
    assertThat(totals.slips()).isGreaterThan(10);
    assertGradedAlike(totals, report, 5);
  }

  @Test
  void itAgreesWithTheReportOfARealDay() {
    Monitored station = new Monitored();
    readRealDay(station);
    station.isRetired();

    HistoryTotals totals =
        new HistoryTotals(86_400, station.history.entries(NAME, 0, Long.MAX_VALUE));

    assertThat(totals.epochs()).isEqualTo(2880);
    assertThat(totals.watchedPercent()).isGreaterThan(99.9);
    assertGradedAlike(totals, station.report(), 4);

    History later = new History(InstantSource.system(), () -> true);
    station.history.unstoredDays().forEach(later::takeDay);
    assertGradedAlike(
        new HistoryTotals(86_400, later.entriesOrSums(NAME, 0, Long.MAX_VALUE)),
        station.report(),
        4);
  }

  @ParameterizedTest
  @CsvSource({"0, pass", "18, fail", "-18, unknown"})
  void itAgreesWithTheReportOnLatency(int lateSeconds, String verdict) {
    Monitored station = new Monitored().ingesterAheadBy(lateSeconds).sends(20).isRetired();

    assertThat(assertGradedAlike(station).verdict(Criterion.LATENCY)).isEqualTo(verdict);
  }

  /** Two hours of ESBC, with the orbits of every nth satellite left out. */
  @ParameterizedTest
  @CsvSource({"100, pass", "3, unknown", "2, unknown", "1, unknown"})
  void itAgreesWithTheReportWhereRealOrbitsAreMissing(int nth, String verdict) {
    Monitored station = new Monitored();
    realHours().stream()
        .filter(
            record -> !(record instanceof Ephemeris orbit && orbit.satellite().number() % nth == 0))
        .forEach(station);

    assertThat(assertGradedAlike(station.isRetired()).verdict(Criterion.COMPLETENESS))
        .isEqualTo(verdict);
  }

  @ParameterizedTest
  @CsvSource({"true, pass", "false, unknown"})
  void itAgreesWithTheReportOnTheSlipsOfOneRealBand(boolean withOrbits, String verdict) {
    Monitored station = new Monitored();
    for (StationRecord record : realHours()) {
      if (record instanceof Epoch epoch) {
        station.accept(onlyBand1(epoch));
      } else if (withOrbits || !(record instanceof Ephemeris)) {
        station.accept(record);
      }
    }

    assertThat(assertGradedAlike(station.isRetired()).verdict(Criterion.SLIPS)).isEqualTo(verdict);
  }

  @Test
  void anOutageCountsInEachOfItsHoursEvenBeforeItEnds() {
    Monitored station = new Monitored().sends(90).isDown(155);

    assertThat(availability(station, 4)).containsExactly(100.0, 50.0, 0.0, 0.0);
    assertThat(station.hours(2, 3).seconds(HealthState.DOWN)).isEqualTo(3600);
    assertThat(station.hours(2, 3).verdict().key()).isEqualTo("fail");
    assertThat(station.hours(2, 3).causeSeconds()).containsEntry("stream_down", 3600.0);

    station.isDown(10).sends(45).isRetired();

    assertThat(availability(station, 5)).containsExactly(100.0, 50.0, 0.0, 0.0, 75.0);
    assertThat(station.hours(4, 5).figure(Criterion.COMPLETENESS)).isCloseTo(75, within(3.0));
    assertThat(Monitored.timeline(station.history, 5))
        .containsExactly("warming_up 0", "ok 6", "down 91", "ok 255");
    StationReport report = station.report();
    assertThat(station.hours(0, 5).missedEpochs())
        .isEqualTo(report.epochsDue().total() - report.epochs());
    assertThat(station.hours(0, 5).figure(Criterion.COMPLETENESS))
        .as("nothing is missing but 165 of 300 minutes")
        .isCloseTo(45, within(1.0));
  }

  @Test
  void whileTheMonitorIsAwayNothingIsKnownAndNothingPasses() {
    Monitored station = new Monitored().sends(90).isNotWatched(120).sends(90).isRetired();

    assertThat(availability(station, 5)).containsExactly(100.0, 100.0, Double.NaN, 100.0, 100.0);
    assertThat(Monitored.timeline(station.history, 5))
        .containsExactly("warming_up 0", "ok 6", "unknown 90", "ok 210");
    assertThat(station.hours(3, 4).figure(Criterion.COMPLETENESS)).isGreaterThan(99);
    assertThat(station.hours(4, 5).verdict().key()).isEqualTo("pass");
    assertThat(station.hours(0, 5).watchedPercent()).isCloseTo(60, within(0.1));
    assertThat(HistoryTotals.CRITERIA)
        .allMatch(each -> station.hours(0, 5).verdict(each).equals("unknown"));
  }

  @Test
  void anOutageThatOutlastsAStopOfTheMonitorCountsOnlyWhereItWasSeen() {
    Monitored station =
        new Monitored().sends(30).isDown(20).isNotWatched(80).isDown(20).sends(30).isRetired();

    assertThat(Monitored.timeline(station.history, 3))
        .containsExactly("warming_up 0", "ok 6", "down 31", "unknown 50", "down 130", "ok 150");
    assertThat(station.hours(0, 3).missedEpochs()).isEqualTo(80);
  }

  @Test
  void epochsThatThePipelineDroppedAreNotHeldAgainstTheStation() {
    Monitored station = new Monitored().sends(50).isDropped(20);
    station.accept(new PipelineLoss(40));
    station.sends(50).isRetired();

    assertThat(availability(station, 2)).containsExactly(100.0, 100.0);
    assertThat(station.hours(0, 2).unwatchedSeconds()).isCloseTo(1200, within(40.0));
  }

  @Test
  void aStationThatHasNeverSentIsAvailableForNoneOfThatTime() {
    Monitored station = new Monitored().isDown(120).sends(60).isRetired();

    assertThat(availability(station, 3)).containsExactly(0.0, 0.0, 100.0);
    assertThat(station.hours(0, 3).figure(Criterion.EPOCHS)).isCloseTo(33.3, within(0.1));
  }

  @Test
  void aStreamWithAWrongDateIsLoggedByTheIngestersClock() {
    Monitored station = new Monitored().ingesterAheadBy(7 * 86_400).sends(60).isRetired();

    assertThat(station.hours(0, 1).epochs()).isZero();
    assertThat(station.hours(168, 169).epochs()).isEqualTo(120);
    assertThat(station.hours(168, 169).verdict(Criterion.EPOCHS)).isEqualTo("pass");
  }

  @Test
  void summariesGiveAvailabilityHealthAndMultipathButNoGradeForSlips() {
    Monitored station = new Monitored().sends(90).isDown(165).sends(105).isNotWatched(60).sends(60);
    History older = station.fromEventsAlone();

    assertThat(Monitored.timeline(older, 8))
        .containsExactly("receiving 0", "ok 6", "down 91", "ok 255", "unknown 360", "ok 420");
    assertThat(Monitored.hours(older, 0, 8).epochs()).isEqualTo(station.hours(0, 8).epochs() + 19);
    assertThat(Monitored.hours(older, 0, 6).figure(Criterion.EPOCHS))
        .isCloseTo(station.hours(0, 6).figure(Criterion.EPOCHS), within(0.3));
    HistoryTotals hour = Monitored.hours(older, 5, 6);
    assertThat(hour.figure(Criterion.MULTIPATH))
        .isCloseTo(station.hours(5, 6).figure(Criterion.MULTIPATH), within(0.02));
    assertThat(HistoryTotals.CRITERIA.stream().map(hour::verdict))
        .containsExactly("pass", "pass", "unknown", "pass", "unknown");
    assertThat(hour.verdict().key()).isEqualTo("unknown");
  }

  @Test
  void summariesDoNotCallAStationDownWhileNothingShowsThatTheMonitorRan() {
    Monitored station = new Monitored().sends(60).isDown(10).isNotWatched(170).sends(60);

    assertThat(Monitored.hours(station.fromEventsAlone(), 2, 4).watchedPercent()).isZero();
  }

  @Test
  void aFewEpochsOfALongerSpanAndMinutesKnownOnlyFromTheStatusGiveUnknown() {
    double start = (double) START_SECOND;
    List<HealthInterval> halfAMinute =
        List.of(new HealthInterval(start, start + 30, "ok", List.of(), ""));
    HourEntry late = new HourEntry(halfAMinute, 30, 0, 1, GradeCounts.NONE, false, 45, 42, 9);
    List<HourEntry> longer =
        HealthTimeline.untilNow(
            List.of(FakeHours.healthy(START_SECOND)), "ok", START_SECOND + 4200);

    assertThat(new HistoryTotals(600, List.of(late)).verdict().key()).isEqualTo("unknown");
    assertThat(new HistoryTotals(30, List.of(late)).verdict().key())
        .as("a whole span, as in a report")
        .isEqualTo("fail");
    assertThat(new HistoryTotals(4200, longer).watchedPercent()).isEqualTo(100);
    assertThat(new HistoryTotals(4200, longer).verdict(Criterion.EPOCHS)).isEqualTo("unknown");
  }

  @Test
  void aChangeOfHealthIsWrittenAtOnceSoThatTheTimelineCanReachThePresent() {
    Monitored station = new Monitored().sends(12).isDown(4);
    long nowSecond = START_SECOND + 16 * 60;

    List<HourEntry> entries =
        HealthTimeline.untilNow(station.history.entries(NAME, 0, nowSecond), "down", nowSecond);

    assertThat(HealthTimeline.of(entries, START_SECOND, nowSecond))
        .extracting(HealthInterval::state)
        .containsExactly("warming_up", "ok", "down");
  }

  @Test
  void aLaterEntryReplacesThoseOfTheSameTimeAndASummaryReplacesNone() {
    StationHours hours = new StationHours(0);
    put(hours, 0, 600);
    put(hours, 0, 1200);
    put(hours, 1800, 3600);
    hours.putIfFree(entry(0, 3600), new byte[0]);

    assertThat(hours.between(0, Long.MAX_VALUE).stream().map(HistoryWire::hour))
        .containsExactly(entry(0, 1200), entry(1800, 3600));

    put(hours, 900, 2000);

    assertThat(hours.between(0, Long.MAX_VALUE)).hasSize(1);
  }

  @Test
  void aFullHistoryDropsEntriesWithAWrongDateAndThenTheOldest() {
    StationHours hours = new StationHours(0);
    put(hours, 3600 * 9000, 3600 * 9001);
    for (int hour = 0; hour < 1000; hour++) {
      put(hours, 3600 * hour, 3600 * (hour + 1));
    }

    assertThat(hours.between(0, Long.MAX_VALUE)).hasSize(StationHours.MOST_ENTRIES);
    assertThat(hours.lastSecondBefore(Long.MAX_VALUE)).isEqualTo(START_SECOND + 3600 * 1000);
  }

  @Test
  void whatCannotBeReadIsRefusedAndCounted() {
    History history = new History(InstantSource.system(), () -> true);
    byte[] later = HistoryWire.toBytes(entry(0, 600));
    later[1] = 2;

    assertThatThrownBy(() -> history.take("A/1", later)).hasMessageContaining("format 2");
    assertThatThrownBy(() -> history.take("A/1", new byte[] {8, 1}))
        .hasMessageContaining("no time");
    assertThatThrownBy(() -> history.take("A/1", new byte[] {-1}))
        .hasMessageContaining("no history record");
    assertThat(history.unreadable()).isEqualTo(3);
    assertThat(history.stations()).isEmpty();
  }

  private static void readRealDay(Consumer<StationRecord> out) {
    InputSet.scan(
            List.of(SharedData.file(REAL_DAY), SharedData.file(REAL_ORBITS)),
            List.of(),
            ReadOptions.DEFAULT)
        .stations()
        .get(0)
        .read(out);
  }

  /** The records of the real day's first two hours. */
  private static List<StationRecord> realHours() {
    if (REAL_HOURS.isEmpty()) {
      int[] epochs = {0};
      readRealDay(
          record -> {
            epochs[0] += record instanceof Epoch ? 1 : 0;
            if (epochs[0] <= 240) {
              REAL_HOURS.add(record);
            }
          });
    }
    return REAL_HOURS;
  }

  private static Epoch onlyBand1(Epoch epoch) {
    EpochBuilder builder = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        if (epoch.signal(row).band() == 1) {
          builder.add(epoch, slot, row);
        }
      }
    }
    return builder.build(epoch.time(), Epoch.NO_ARRIVAL);
  }

  /** Compares the verdicts over all the time that was watched, and returns the history's totals. */
  private static HistoryTotals assertGradedAlike(Monitored station) {
    List<HourEntry> entries = station.history.entries(NAME, 0, Long.MAX_VALUE);
    long seconds = entries.get(entries.size() - 1).toSecond() - entries.get(0).fromSecond();
    HistoryTotals totals = new HistoryTotals((double) seconds, entries);
    StationReport report = station.report();
    for (Criterion criterion : HistoryTotals.CRITERIA) {
      assertThat(totals.verdict(criterion))
          .as(criterion.title())
          .isEqualTo(Grades.of(report, criterion).verdict());
    }
    return totals;
  }

  private static void assertGradedAlike(HistoryTotals totals, StationReport report, int grades) {
    assertThat(
            Grades.of(report).stream()
                .filter(grade -> HistoryTotals.CRITERIA.contains(grade.criterion())))
        .hasSize(grades)
        .allSatisfy(
            grade -> {
              assertThat(totals.figure(grade.criterion()))
                  .as(grade.criterion().title())
                  .isCloseTo(grade.measured(), within(0.0005));
              assertThat(totals.verdict(grade.criterion())).isEqualTo(grade.verdict());
            });
  }

  private static List<Double> availability(Monitored station, int hours) {
    return IntStream.range(0, hours)
        .mapToObj(
            hour -> Math.rint(10 * station.hours(hour, hour + 1).figure(Criterion.EPOCHS)) / 10)
        .toList();
  }

  private static void put(StationHours hours, int from, int to) {
    hours.put(entry(from, to), HistoryWire.toBytes(entry(from, to)));
  }

  private static HourEntry entry(int from, int to) {
    double start = (double) START_SECOND;
    return HourEntry.of(
        List.of(new HealthInterval(start + from, start + to, "ok", List.of(), "")), 0, 1);
  }
}
