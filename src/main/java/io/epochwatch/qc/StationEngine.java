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
import io.epochwatch.qc.phase.PhaseSampler;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.state.RecordCodecs;
import io.epochwatch.qc.state.Section;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.station.AcceptNormal;
import io.epochwatch.station.AntennaModel;
import io.epochwatch.station.Heartbeat;
import io.epochwatch.station.LinkState;
import io.epochwatch.station.PipelineLoss;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamDiagnostics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The quality control of one station. It takes the station's records in order (epochs, ephemerides,
 * metadata, settings and heartbeats) and reports events such as slips, gaps and changes of health.
 *
 * <p>It reads no wall clock and knows no Kafka. So the same records always give the same events,
 * whether they come live or from a file, and its state can be rebuilt by replaying them. Not
 * thread-safe.
 */
public final class StationEngine {
  /** A snapshot of a station with four systems is a little smaller than this. */
  private static final int SNAPSHOT_BYTES = 64 << 10;

  private final String station;
  private final EngineOptions options;
  private final Consumer<Event> events;
  private final List<Consumer<CheckedEpoch>> observers = new ArrayList<>();

  private final List<Consumer<Finding>> findingObservers = new ArrayList<>();
  private StationSettings settings = StationSettings.DEFAULT;
  private StationMetadata metadata = StationMetadata.UNKNOWN;
  private StreamDiagnostics signs = StreamDiagnostics.NONE;
  private long droppedEpochs;

  private @Nullable Evidence evidence;
  private @Nullable PhaseSnapshot phaseSnapshot;

  private final EpochOrder epochOrder = new EpochOrder();
  private final MetadataChangeDetector metadataChanges = new MetadataChangeDetector();
  private final SatelliteGeometry geometry = new SatelliteGeometry();
  private final Tracking tracking = new Tracking();
  private final EpochChecks checks;
  private final StationCounters counters;
  private final PeriodTallies periods;
  private final HealthMonitor health = new HealthMonitor(this::report);
  private final HourlyAggregator hourlyAggregator;
  private final StatusBuilder statusBuilder = new StatusBuilder();
  private final EvidenceEmitter evidenceEmitter = new EvidenceEmitter(health, geometry);
  private final PhaseSampler phaseSampler = new PhaseSampler(health, geometry);

  /** An engine with everything that the live monitor needs. */
  public StationEngine(String station, Consumer<Event> events) {
    this(station, EngineOptions.MONITOR, events);
  }

  public StationEngine(String station, EngineOptions options, Consumer<Event> events) {
    this.station = station;
    this.options = options;
    this.events = events;
    checks = new EpochChecks(options, geometry, tracking, this::report);
    counters = new StationCounters(geometry, tracking, options.gradedMaskDegrees());
    periods = counters.periods;
    hourlyAggregator = new HourlyAggregator(health, periods);
  }

  /** Restores a monitor's engine, which goes on exactly where the snapshot was made. */
  public static StationEngine restore(String station, byte[] snapshot, Consumer<Event> events) {
    StationEngine engine = new StationEngine(station, events);
    State.restore(snapshot, engine::transfer);
    return engine;
  }

  public byte[] snapshot() {
    return State.save(SNAPSHOT_BYTES, this::transfer);
  }

  /** Passes every checked epoch to the observer. Observers are not part of a snapshot. */
  public void observe(Consumer<CheckedEpoch> observer) {
    observers.add(observer);
  }

  /** Passes every finding to the observer, just before it is reported as an event. */
  public void observeFindings(Consumer<Finding> observer) {
    findingObservers.add(observer);
  }

  /** The evidence for the network engine that the last record produced: null except every 30 s. */
  public @Nullable Evidence evidence() {
    return evidence;
  }

  /** The phases for the baselines that the last record produced: null except every two minutes. */
  public @Nullable PhaseSnapshot phaseSnapshot() {
    return phaseSnapshot;
  }

  public void accept(StationRecord record) {
    evidence = null;
    phaseSnapshot = null;
    if (record instanceof Epoch epoch) {
      epoch(epoch);
    } else if (record instanceof Ephemeris ephemeris) {
      // A station that is checked alone has nobody to share with.
      geometry.add(
          options.scope() == EngineOptions.Scope.NETWORK
              ? SatelliteGeometry.shared(ephemeris)
              : ephemeris);
    } else if (record instanceof Heartbeat heartbeat) {
      heartbeat(heartbeat);
    } else if (record instanceof StationMetadata declared) {
      metadata = declared;
      health.metadata(metadata, settings);
      checks.positioning().declare(settings.declaredPosition(metadata));
    } else if (record instanceof StreamDiagnostics seen) {
      signs = seen;
    } else if (record instanceof StationSettings chosen) {
      settings = chosen;
      health.metadata(metadata, settings);
      checks.positioning().declare(settings.declaredPosition(metadata));
    } else if (record instanceof PipelineLoss loss) {
      droppedEpochs += loss.epochs();
      periods.add(Tally.Count.DROPPED_EPOCHS, loss.epochs());
      hourlyAggregator.loss();
    } else if (record instanceof AntennaModel model) {
      phaseSampler.antenna(model);
    } else if (record instanceof AcceptNormal) {
      health.acceptNormal(metadata, settings);
    }
    hourlyAggregator.review();
  }

  /**
   * Reports the slips and gaps that were waiting for the next epoch to confirm them. Called when
   * the data stops; more records may follow.
   */
  public void finish() {
    reportPending();
    GpsTime last = epochOrder.last();
    if (last != null) {
      closePeriodsAfter(last);
    }
  }

  private void reportPending() {
    checks.interval().settle(this::gap);
    for (Finding finding : checks.slips().flush()) {
      discontinuity(finding);
    }
  }

  /** Reports the present health as a change, for consumers whose last event said something else. */
  public void restateHealth(Instant time, HealthState previous) {
    report(
        new HealthChange(
            settings.leapSeconds().toGps(time), health.state(), previous, health.problems()));
  }

  public StationStatus status() {
    return statusBuilder.status(
        station,
        settings,
        metadata,
        signs.stationId(),
        health,
        checks.tecRates(),
        checks.areStrengthsForeign(),
        periods.total());
  }

  /** The learnt signal quality by direction. It is too large to be part of every status. */
  public SkyMap skyPicture() {
    return health.skyPicture();
  }

  /** The source of the hourly entries of the station's history. */
  public HourlyAggregator hourlyAggregator() {
    return hourlyAggregator;
  }

  /** The counts and means of all records so far. */
  public Tally tally() {
    return periods.total();
  }

  /** The learnt interval; NaN until it is known. */
  public double intervalSeconds() {
    return checks.interval().intervalSeconds();
  }

  public StationSettings settings() {
    return settings;
  }

  public StationMetadata metadata() {
    return metadata;
  }

  /** The current orbits, for an observer that asks about satellites that are not in its epoch. */
  public SatelliteGeometry geometry() {
    return geometry;
  }

  /** Says which observations count for the grades, for an observer that explains a bad one. */
  public GradeCounter grading() {
    return counters.grading;
  }

  private void epoch(Epoch epoch) {
    GpsTime before = epochOrder.last();
    EpochOrder.Order order = epochOrder.place(epoch);
    if (order == EpochOrder.Order.STALE) {
      periods.add(Tally.Count.STALE_EPOCHS, 1);
      return;
    }
    if (options.monitors()) {
      hourlyAggregator.epoch(epoch.time(), latencySeconds(epoch), intervalSeconds());
    }
    double stepSeconds = Double.NaN;
    if (order == EpochOrder.Order.START || before == null) {
      start(epoch.time());
    } else {
      stepSeconds = epoch.time().secondsSince(before);
      step(epoch.time(), stepSeconds);
    }
    List<MetadataChange.Field> changes =
        metadataChanges.update(epoch.time(), metadata, signs.stationId());
    if (!changes.isEmpty()) {

      report(new MetadataChange(epoch.time(), changes));
    }
    count(checks.check(epoch, stepSeconds, latencySeconds(epoch), metadata, signs));
  }

  private void start(GpsTime time) {
    reportPending();
    checks.restart();

    checks.positioning().declare(settings.declaredPosition(metadata));
    periods.start(time);
  }

  private void step(GpsTime time, double seconds) {
    // An undecided slip belongs to the period that is ending, and a gap to the next.
    if (!checks.slips().isUndecided() || checks.interval().isLong(seconds)) {
      closePeriodsBefore(time);
    }
    // Epochs that the ingester dropped are not the station's gap. Only the rest of the hole is.
    double stationSeconds =
        droppedEpochs == 0 ? seconds : seconds - droppedEpochs * intervalSeconds();
    if (droppedEpochs == 0 || checks.interval().isLong(stationSeconds)) {
      checks.interval().step(time, stationSeconds, this::gap);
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
    if (options.monitors()) {
      counters.epoch(checked, checks.areStrengthsForeign(), mask);
    }
    for (Finding finding : findings.subList(late, findings.size())) {
      discontinuity(finding);
    }
    if (options.monitors()) {
      health.epoch(checked, geometry::unobserved, settings);
      statusBuilder.epoch(checked, mask, periods);
      evidence =
          options.scope() == EngineOptions.Scope.NETWORK
              ? evidenceEmitter.epoch(checked, settings, checks.positioning().working())
              : null;
    }
    if (options.samplesPhases()) {
      phaseSnapshot = phaseSampler.epoch(checked, settings);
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
    hourlyAggregator.gap(gap, counters.gap(gap, checks.rates(), settings.elevationMaskDegrees()));
    health.gap(gap);
    report(gap);
  }

  private void discontinuity(Finding finding) {
    counters.discontinuity(finding, settings.elevationMaskDegrees());
    report(finding);
  }

  private void heartbeat(Heartbeat heartbeat) {
    GpsTime time = gpsTime(heartbeat.timeMillis());
    LinkState previous = statusBuilder.link().state();
    statusBuilder.heartbeat(heartbeat);
    // A failed link may be back within an epoch or two, and pending slips need those epochs.
    // So they are reported only once the silence is too long to bridge.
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
    hourlyAggregator.heartbeat(heartbeat, time);
    health.heartbeat(heartbeat, time, intervalSeconds(), settings);
    phaseSnapshot = phaseSampler.heartbeat(heartbeat, settings);
    evidence =
        evidenceEmitter.heartbeat(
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
    List<Section> sections = sections();
    if (state.version() >= Section.FIRST_VERSION) {
      state.sections(sections);
    } else {
      state.unframedSections(EarlySnapshotLayouts.of(state.version()), sections);
    }
  }

  private List<Section> sections() {
    List<Section> sections =
        new ArrayList<>(
            List.of(
                new Section("settings", state -> settings = RecordCodecs.settings(state, settings)),
                new Section("metadata", state -> metadata = RecordCodecs.metadata(state, metadata)),
                new Section("stream", state -> signs = RecordCodecs.signs(state, signs)),
                new Section("dropped-epochs", state -> droppedEpochs = state.of(droppedEpochs)),
                new Section("epoch-order", epochOrder),
                new Section("metadata-changes", metadataChanges),
                new Section("geometry", geometry),
                new Section("tracking", tracking),
                new Section("health", health),
                new Section("status", statusBuilder),
                new Section("evidence", evidenceEmitter),
                new Section("phases", phaseSampler),
                new Section("history", hourlyAggregator)));
    sections.addAll(checks.sections());
    sections.addAll(counters.sections());
    return sections;
  }
}
