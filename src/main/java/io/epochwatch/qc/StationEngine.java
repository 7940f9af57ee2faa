package io.epochwatch.qc;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.count.GradeCounter;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.count.history.HourlyAggregator;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StatusBuilder;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.HealthChange;
import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.LinkChange;
import io.epochwatch.qc.event.MetadataChange;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceEmitter;
import io.epochwatch.qc.health.HealthMonitor;
import io.epochwatch.qc.health.sky.SkyMap;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.metadata.MetadataChangeDetector;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.EpochOrder;
import io.epochwatch.qc.measure.tracking.Tracking;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamSigns;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The quality control of one station. It takes the station's records in order and reports events.
 * It knows no wall clock, so the same records always give the same events, live or from a file. Not
 * thread-safe.
 */
public final class StationEngine {
  private final String station;
  private final Consumer<Event> events;
  private final List<Consumer<CheckedEpoch>> observers = new ArrayList<>();

  private final List<Consumer<Finding>> findingObservers = new ArrayList<>();
  private StationSettings settings = StationSettings.DEFAULT;
  private StationMetadata metadata = StationMetadata.UNKNOWN;
  private StreamSigns signs = StreamSigns.NONE;
  private long droppedEpochs;
  private double systemFixStepSeconds;
  private boolean monitors = true;
  private boolean givesEvidence = true;
  private @Nullable Evidence evidence;

  private final EpochOrder timeLine = new EpochOrder();
  private final MetadataChangeDetector metadataWatch = new MetadataChangeDetector();
  private final SatelliteGeometry geometry = new SatelliteGeometry();
  private final Tracking tracking = new Tracking();
  private final EpochChecks checks = new EpochChecks(geometry, tracking, this::report);
  private final StationCounters accounts = new StationCounters(geometry, tracking);
  private final PeriodTallies periods = accounts.periods;
  private final HealthMonitor health = new HealthMonitor(this::report);
  private final HourlyAggregator logbook = new HourlyAggregator(health, periods);
  private final StatusBuilder board = new StatusBuilder();
  private final EvidenceEmitter testimony = new EvidenceEmitter(health, geometry);

  public StationEngine(String station, Consumer<Event> events) {
    this.station = station;
    this.events = events;
  }

  /**
   * An engine for a report that keeps its own counts. It gives the same fixes, sky, slips and clock
   * jumps, but spends no time on multipath, tallies, health and status.
   */
  public static StationEngine withoutMonitoring(String station, Consumer<Event> events) {
    StationEngine engine = new StationEngine(station, events);
    engine.monitors = false;
    return engine;
  }

  /** An engine that goes on exactly where the one that made the snapshot stood. */
  public static StationEngine restore(String station, byte[] snapshot, Consumer<Event> events) {
    StationEngine engine = new StationEngine(station, events);
    State.restore(snapshot, engine::transfer);
    return engine;
  }

  public byte[] snapshot() {
    return State.save(this::transfer);
  }

  /** Shows every checked epoch to a report. Observers are not part of a snapshot. */
  public void observe(Consumer<CheckedEpoch> observer) {
    observers.add(observer);
  }

  /** Shows every finding to a report, as it is reported. */
  public void observeFindings(Consumer<Finding> observer) {
    findingObservers.add(observer);
  }

  /** For a report, before the first epoch: the time between each system's own fixes. */
  public void systemFixStepSeconds(double seconds) {
    systemFixStepSeconds = seconds;
  }

  /** For a check, before the first epoch: a station without a network need not pay for one. */
  public void givesEvidence(boolean wanted) {
    givesEvidence = wanted;
  }

  /** What the last record gave the station to tell the network; once in half a minute. */
  public @Nullable Evidence evidence() {
    return evidence;
  }

  public void accept(StationRecord record) {
    evidence = null;
    if (record instanceof Epoch epoch) {
      epoch(epoch);
    } else if (record instanceof Ephemeris ephemeris) {
      geometry.add(ephemeris);
    } else if (record instanceof Heartbeat heartbeat) {
      heartbeat(heartbeat);
    } else if (record instanceof StationMetadata declared) {
      metadata = declared;
      health.metadata(metadata);
      checks.positioning().declare(settings.declaredPosition(metadata));
    } else if (record instanceof StreamSigns seen) {
      signs = seen;
    } else if (record instanceof StationSettings chosen) {
      settings = chosen;
      checks.positioning().declare(settings.declaredPosition(metadata));
    } else if (record instanceof PipelineLoss loss) {
      droppedEpochs += loss.epochs();
      periods.add(Tally.Count.DROPPED_EPOCHS, loss.epochs());
      logbook.loss();
    } else if (record instanceof AcceptNormal) {
      health.acceptNormal(metadata);
    }
    logbook.review();
  }

  /** The data has stopped: reports what was waiting for the next epoch. More records may follow. */
  public void finish() {
    settle();
    GpsTime last = timeLine.last();
    if (last != null) {
      closePeriodsAfter(last);
    }
  }

  private void settle() {
    checks.cadence().settle(this::gap);
    for (Finding finding : checks.slips().flush()) {
      discontinuity(finding);
    }
  }

  /** Reports the present verdict as a change, for consumers who were last told another. */
  public void restateVerdict(Instant time, HealthState previous) {
    report(
        new HealthChange(
            settings.leapSeconds().toGps(time), health.state(), previous, health.problems()));
  }

  public StationStatus status() {
    return board.status(
        station,
        settings,
        metadata,
        health,
        checks.tecRates(),
        checks.areStrengthsForeign(),
        periods.total());
  }

  /** Too large for every status, and slow to change. */
  public SkyMap skyPicture() {
    return health.skyPicture();
  }

  /** What the history is made of. */
  public HourlyAggregator logbook() {
    return logbook;
  }

  /** The counts and means of all records so far. */
  public Tally tally() {
    return periods.total();
  }

  /** The learnt interval; NaN until it is known. */
  public double intervalSeconds() {
    return checks.cadence().intervalSeconds();
  }

  public StationSettings settings() {
    return settings;
  }

  public StationMetadata metadata() {
    return metadata;
  }

  /** The orbits as they stand, for an observer that asks about satellites not in its epoch. */
  public SatelliteGeometry geometry() {
    return geometry;
  }

  /** What counts for the grades, for an observer that looks for the cause of a bad one. */
  public GradeCounter grading() {
    return accounts.grading;
  }

  private void epoch(Epoch epoch) {
    GpsTime before = timeLine.last();
    EpochOrder.Order order = timeLine.place(epoch);
    if (order == EpochOrder.Order.STALE) {
      periods.add(Tally.Count.STALE_EPOCHS, 1);
      return;
    }
    if (monitors) {
      logbook.epoch(epoch.time(), latencySeconds(epoch), intervalSeconds());
    }
    double stepSeconds = Double.NaN;
    if (order == EpochOrder.Order.START || before == null) {
      start(epoch.time());
    } else {
      stepSeconds = epoch.time().secondsSince(before);
      step(epoch.time(), stepSeconds);
    }
    List<MetadataChange.Field> changes =
        metadataWatch.update(epoch.time(), metadata, signs.stationId());
    if (!changes.isEmpty()) {

      report(new MetadataChange(epoch.time(), changes));
    }
    count(checks.check(epoch, stepSeconds, latencySeconds(epoch), metadata, signs, monitors));
  }

  private void start(GpsTime time) {
    settle();
    checks.restart();
    checks.positioning().systemStepSeconds(systemFixStepSeconds);
    checks.positioning().declare(settings.declaredPosition(metadata));
    periods.start(time);
  }

  private void step(GpsTime time, double seconds) {
    // An undecided slip belongs to the period that is ending, and a gap to the next.
    if (!checks.slips().isUndecided() || checks.cadence().isLong(seconds)) {
      closePeriodsBefore(time);
    }
    // What the pipeline dropped is no gap of the station's, but a longer hole still is one.
    double stationSeconds =
        droppedEpochs == 0 ? seconds : seconds - droppedEpochs * intervalSeconds();
    if (droppedEpochs == 0 || checks.cadence().isLong(stationSeconds)) {
      checks.cadence().step(time, stationSeconds, this::gap);
    }
    droppedEpochs = 0;
  }

  private void count(CheckedEpoch checked) {
    double mask = settings.elevationMaskDegrees();
    GpsTime time = checked.epoch().time();
    List<Finding> findings = checked.continuity().findings();
    int late = 0;
    while (late < findings.size() && findings.get(late).time().isBefore(time)) {
      discontinuity(findings.get(late++));
    }
    closePeriodsBefore(time);
    if (monitors) {
      accounts.epoch(checked, checks.areStrengthsForeign(), mask);
    }
    for (Finding finding : findings.subList(late, findings.size())) {
      discontinuity(finding);
    }
    if (monitors) {
      health.epoch(checked, geometry::unobserved, settings);
      board.epoch(checked, mask, periods);
      evidence =
          givesEvidence ? testimony.epoch(checked, settings, checks.positioning().working()) : null;
    }
    for (Consumer<CheckedEpoch> observer : observers) {
      observer.accept(checked);
    }
    if (!checks.slips().isUndecided()) {
      closePeriodsAfter(time);
    }
  }

  /** Ends the periods whose last epoch this is. */
  private void closePeriodsAfter(GpsTime time) {
    if (!Double.isNaN(intervalSeconds())) {
      closePeriodsBefore(time.plusSeconds(intervalSeconds()));
    }
  }

  private double latencySeconds(Epoch epoch) {
    return epoch.arrivalMillis() == Epoch.NO_ARRIVAL
        ? Double.NaN
        : gpsTime(epoch.arrivalMillis()).secondsSince(epoch.time());
  }

  private void closePeriodsBefore(GpsTime time) {
    periods.closeBefore(time, intervalSeconds(), settings.elevationMaskDegrees(), this::report);
  }

  private void gap(Gap gap) {
    logbook.gap(gap, accounts.gap(gap, checks.rates(), settings.elevationMaskDegrees()));
    health.gap(gap);
    report(gap);
  }

  private void discontinuity(Finding finding) {
    accounts.discontinuity(finding, settings.elevationMaskDegrees());
    report(finding);
  }

  private void heartbeat(Heartbeat heartbeat) {
    GpsTime time = gpsTime(heartbeat.timeMillis());
    LinkState previous = board.link().state();
    board.heartbeat(heartbeat);
    // After a failure the link may be back within an epoch or two, and what waits needs those.
    boolean over = heartbeat.state() == LinkState.ENDED || heartbeat.state() == LinkState.RETIRED;
    if (over
        || (heartbeat.state() != LinkState.UP
            && !checks.slips().bridges(heartbeat.silentSeconds()))) {
      finish();
    }
    if (heartbeat.state() != previous) {
      report(
          new LinkChange(
              time, heartbeat.state(), previous, heartbeat.caster(), heartbeat.detail()));
    }
    logbook.heartbeat(heartbeat, time);
    health.heartbeat(heartbeat, time, intervalSeconds(), settings);
    evidence =
        testimony.heartbeat(
            heartbeat, time, intervalSeconds(), settings, checks.positioning().working());
  }

  private GpsTime gpsTime(long unixMillis) {
    return settings.leapSeconds().toGps(Instant.ofEpochMilli(unixMillis));
  }

  private void report(Finding finding) {
    for (Consumer<Finding> observer : findingObservers) {
      observer.accept(finding);
    }
    events.accept(new Event(station, settings.leapSeconds().toUtc(finding.time()), finding));
  }

  private void transfer(State state) {
    settings = RecordCodecs.settings(state, settings);
    metadata = RecordCodecs.metadata(state, metadata);
    droppedEpochs = state.of(droppedEpochs);
    for (State.Part part :
        List.of(timeLine, metadataWatch, geometry, tracking, accounts, health, board, checks)) {
      part.transfer(state);
    }
    if (state.version() >= 2) {
      signs = RecordCodecs.signs(state, signs);
      checks.transferSchedule(state);
      accounts.grading.transfer(state);
      testimony.transfer(state);
      logbook.transfer(state);
    }
  }
}
