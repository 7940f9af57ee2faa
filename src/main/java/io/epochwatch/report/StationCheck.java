package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.event.Summary;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.report.diagnosis.Diagnostics;
import io.epochwatch.report.sky.Availability;
import io.epochwatch.report.sky.SkyStatistics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Produces one station's {@link StationReport}. It passes the station's records to a {@link
 * StationEngine}, and observes the engine to collect the events, positions and sky statistics that
 * the report shows.
 */
public final class StationCheck implements Consumer<StationRecord> {
  /**
   * A report lists at most this many findings of one kind. Its counts still include all of them.
   */
  static final int MOST_FINDINGS = 10_000;

  private final String station;
  private final StationEngine engine;
  private final Consumer<Event> events;
  private final List<Finding> findings = new ArrayList<>();
  private final Map<Class<?>, Integer> listed = new HashMap<>();
  private final Diagnostics diagnostics;
  private final List<Span> pieces = new ArrayList<>();
  private final Mean latencySeconds = new Mean();
  private final Positions positions = new Positions();
  private final SkyStatistics sky = new SkyStatistics();
  private final Availability availability = new Availability();
  private @Nullable Span piece;

  /**
   * @param withSky whether to gather the statistics by sky cell and time, which only the JSON and
   *     HTML reports show
   */
  public StationCheck(
      String station, EngineOptions options, boolean withSky, Consumer<Event> events) {
    this.station = station;
    this.events = events;
    this.engine = new StationEngine(station, options, this::event);
    engine.observe(this::epoch);
    engine.observe(positions);
    diagnostics = Diagnostics.of(engine);
    if (withSky) {
      engine.observe(sky);
      engine.observe(availability);
    }
  }

  /** The engine, so that other outputs can add their own observers. */
  public StationEngine engine() {
    return engine;
  }

  @Override
  public void accept(StationRecord record) {
    engine.accept(record);
  }

  /** Ends the check. */
  public StationReport finish(DataSource source) {
    engine.finish();
    if (piece != null) {
      pieces.add(piece);
    }
    findings.sort(Comparator.comparing(Finding::time));
    return new StationReport(
        station,
        source,
        engine.settings(),
        engine.metadata(),
        engine.intervalSeconds(),
        engine.tally(),
        latencySeconds,
        findings,
        engine.grading().maskDegrees(engine.settings().elevationMaskDegrees()),
        diagnostics,
        pieces,
        positions,
        sky,
        availability);
  }

  private void epoch(CheckedEpoch checked) {
    latencySeconds.add(checked.latencySeconds());
    GpsTime time = checked.epoch().time();
    if (piece != null && PeriodTallies.endsPiece(checked.stepSeconds())) {
      pieces.add(piece);
      piece = null;
    }
    // After the time tags were reset, the earlier epochs are not part of the piece.
    piece =
        new Span(piece == null || Double.isNaN(checked.stepSeconds()) ? time : piece.first(), time);
  }

  private void event(Event event) {
    Finding finding = event.finding();
    if (!(finding instanceof Slip || finding instanceof Summary)
        && listed.merge(finding.getClass(), 1, Integer::sum) <= MOST_FINDINGS) {
      findings.add(finding);
    }
    events.accept(event);
  }
}
