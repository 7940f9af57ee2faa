package io.epochwatch.serve.history;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.kafka.history.HistoryWire;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.count.history.HourEntry;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.report.DataSource;
import io.epochwatch.report.StationCheck;
import io.epochwatch.report.StationReport;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.sim.Scenario;
import io.epochwatch.sim.SimulatedStation;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.StreamCounts;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A test fixture that plays a simulated station at 30 s into an engine, with the heartbeats that an
 * ingester would send. Tests script outages and stops of the monitor, and then read the history and
 * the report.
 */
final class Monitored implements Consumer<StationRecord> {
  static final String NAME = "TEST";
  static final GpsTime START = GpsTime.parse("2025-03-04T10:00:00");
  static final long START_SECOND = (long) HourEntry.secondsOf(START);

  private static final int INTERVAL_SECONDS = 30;
  private static final int HEARTBEAT_SECONDS = 5;

  final History history = new History(InstantSource.system(), () -> true);
  final List<Event> events = new ArrayList<>();
  final StationCheck check = new StationCheck(NAME, EngineOptions.MONITOR, false, events::add);

  private final SimulatedStation station;
  private final List<HourEntry> written = new ArrayList<>();
  private int seconds;
  private int lastDataSeconds;
  private long clockAheadSeconds;

  Monitored() {
    this(Scenario.healthy(1, START));
  }

  Monitored(Scenario scenario) {
    station = new SimulatedStation(scenario.every(INTERVAL_SECONDS));
    check.engine().hourlyAggregator().writeTo(written);
  }

  Monitored ingesterAheadBy(long aheadSeconds) {
    clockAheadSeconds = aheadSeconds;
    return this;
  }

  Monitored sends(int minutes) {
    return advance(minutes, LinkState.UP, true);
  }

  Monitored isDown(int minutes) {
    return advance(minutes, LinkState.UNREACHABLE, true);
  }

  /** The monitor is stopped, and then starts again. */
  Monitored isNotWatched(int minutes) {
    advance(minutes, LinkState.UNREACHABLE, false);
    lastDataSeconds = seconds;
    accept(heartbeat(LinkState.CONNECTING));
    return this;
  }

  /** The ingester receives the station's data, but none of it reaches Kafka. */
  Monitored isDropped(int minutes) {
    advance(minutes, LinkState.UNREACHABLE, false);
    lastDataSeconds = seconds;
    return this;
  }

  Monitored isRetired() {
    accept(heartbeat(LinkState.RETIRED));
    return this;
  }

  @Override
  public void accept(StationRecord record) {
    check.accept(record);
    written.forEach(
        entry -> history.take(HistoryWire.key(NAME, entry), HistoryWire.toBytes(entry)));
    written.clear();
  }

  StationReport report() {
    return check.finish(
        new DataSource(List.of(), List.of(), List.of(), null, Map.of(), DeclaredSpan.NONE));
  }

  /** The history of a release that kept only the events. */
  History fromEventsAlone() {
    History older = new History(InstantSource.system(), () -> true);
    SummaryImport summaries = older.importSummaries();
    events.forEach(event -> summaries.accept(EventJson.toBytes(event)));
    summaries.finish();
    return older;
  }

  HistoryTotals hours(int from, int to) {
    return hours(history, from, to);
  }

  static HistoryTotals hours(History history, int from, int to) {
    return new HistoryTotals(
        3600.0 * (to - from),
        history.entries(NAME, START_SECOND + 3600L * from, START_SECOND + 3600L * to));
  }

  /** Each interval of the timeline as its state and its first minute. */
  static List<String> timeline(History history, int hours) {
    long end = START_SECOND + 3600L * hours;
    return HealthTimeline.of(history.entries(NAME, START_SECOND, end), START_SECOND, end).stream()
        .filter(interval -> interval.seconds() >= 60)
        .map(each -> each.state() + " " + (int) (each.fromSeconds() - START_SECOND + 30) / 60)
        .toList();
  }

  private Monitored advance(int minutes, LinkState link, boolean isWatched) {
    for (int end = seconds + 60 * minutes; seconds < end; seconds += HEARTBEAT_SECONDS) {
      if (seconds % INTERVAL_SECONDS == 0) {
        station.next(
            record -> {
              if (link == LinkState.UP && record instanceof Epoch epoch) {
                accept(epoch.withArrival(nowMillis() + 400));
                lastDataSeconds = seconds;
              } else if (!(record instanceof Epoch)) {
                accept(record);
              }
            });
      }
      if (isWatched) {
        accept(heartbeat(link));
      }
    }
    return this;
  }

  private Heartbeat heartbeat(LinkState link) {
    return new Heartbeat(
        nowMillis() + 500, "caster", link, "", seconds - lastDataSeconds, StreamCounts.NONE);
  }

  private long nowMillis() {
    return LeapSeconds.BUILT_IN
        .toUtc(START)
        .plusSeconds(seconds + clockAheadSeconds)
        .toEpochMilli();
  }
}
