package io.epochwatch.anubis.figures;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.config.Section;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.EngineOptions;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.count.CountingRules;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.tally.Tally;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Observes a {@link StationEngine} while it checks one station, and collects the epochs, slips,
 * clock jumps and position fixes that an Anubis report needs. {@link #finish} turns them into
 * {@link StationFigures}.
 */
public final class FigureCollector {
  private static final long SECOND = GpsTime.NANOS_PER_SECOND;

  /** An epoch up to this long after a report time step counts as being at that step. */
  private static final long LATE_NANOS = SECOND * 905 / 1000;

  /** The engine always computes a fix for each system at multiples of this time. */
  private static final int ENGINE_FIX_SECONDS = 300;

  final ReportRequest request;
  final TypeNames names;
  final ObservationPresence presence = new ObservationPresence();
  final Tally tally = new Tally();
  final NavigationMessages messages = new NavigationMessages();
  final List<Slip> slips = new ArrayList<>();
  final List<ClockJump> jumps = new ArrayList<>();
  final SortedMap<Long, TimeStepSample> snapshots = new TreeMap<>();
  final Map<GnssSystem, List<PositionSolutions.Solution>> solutions =
      new EnumMap<>(GnssSystem.class);
  final List<PositionSolutions.Solution> jointSolutions = new ArrayList<>();
  final MultipathSteps multipath;
  StationMetadata metadata = StationMetadata.UNKNOWN;
  LeapSeconds leapSeconds = LeapSeconds.BUILT_IN;
  @Nullable Vector3 position;

  private final StationEngine engine;
  private final List<Ephemeris> sinceLastEpoch = new ArrayList<>();
  private @Nullable Vector3 latestFix;
  private long lastStep = Long.MIN_VALUE;

  public FigureCollector(ReportRequest request, TypeNames names, StationEngine engine) {
    this.request = request;
    this.names = names;
    this.engine = engine;
    multipath = new MultipathSteps(request.qc(), presence, jumps, names);
    engine.observe(this::epoch);
    engine.observeFindings(this::finding);
  }

  /** The options of an engine that works for a report in Anubis's formats alone. */
  public static EngineOptions engineOptions(ReportRequest request) {
    return EngineOptions.of(EngineOptions.Scope.MEASUREMENTS)
        .withSystemFixStepSeconds(request.qc().positionSeconds());
  }

  /** The step of positions that a shared engine must use, or zero if its usual ones will do. */
  public static double extraFixStepSeconds(ReportRequest request) {
    return request.qc().positionSeconds() % ENGINE_FIX_SECONDS == 0
        ? 0
        : request.qc().positionSeconds();
  }

  /**
   * Call this with each record before the engine gets it. A navigation message counts once an epoch
   * has followed it.
   */
  public void given(StationRecord record) {
    if (record instanceof Ephemeris ephemeris) {
      sinceLastEpoch.add(ephemeris);
    }
  }

  public boolean hasObserved(GnssSystem system) {
    return !presence.signals(system).isEmpty();
  }

  private void finding(Finding finding) {
    if (finding instanceof Slip slip) {
      slips.add(slip);
    } else if (finding instanceof ClockJump jump) {
      jumps.add(jump);
    }
  }

  private void epoch(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    if (epoch.satelliteCount() == 0 || presence.isRepeat(epoch)) {
      return;
    }
    for (int index = 0; index < sinceLastEpoch.size(); index++) {
      messages.add(sinceLastEpoch.get(index));
    }
    sinceLastEpoch.clear();
    metadata = engine.metadata();
    leapSeconds = engine.settings().leapSeconds();
    LocalFrame horizon = checked.sky().horizon();
    position = horizon == null ? position : horizon.origin();
    presence.add(epoch);
    CountingRules.continuity(tally, checked);
    for (int index = 0; index < checked.fixes().size(); index++) {
      fix(checked.fixes().get(index), epoch);
    }
    step(checked);
    if (request.computes(Section.MULTIPATH) && multipath.add(epoch)) {
      multipath.evaluateFullWindows(new SamplingAndGaps(presence.nanos(), request));
    }
  }

  private void step(CheckedEpoch checked) {
    QcSettings qc = request.qc();
    long nanos = checked.epoch().time().nanos();
    long step = stepOf(nanos, qc.stepSeconds());
    boolean onStep = nanos - step <= LATE_NANOS;
    // A multipath window starts at its time step even if that epoch is missing, but not before the
    // first epoch.
    if (step != lastStep && (onStep || lastStep != Long.MIN_VALUE)) {
      if (request.computes(Section.MULTIPATH)) {
        multipath.open(step);
      }
      if (onStep) {
        LocalFrame moved = qc.kinematic() && latestFix != null ? new LocalFrame(latestFix) : null;

        snapshots.put(step, new TimeStepSample(checked, engine.geometry(), moved));
      }
    }
    lastStep = step;
  }

  private void fix(Fix fix, Epoch epoch) {
    GnssSystem system = fix.system();
    if (system == null) {
      latestFix = fix.position();
    }
    long nanos = fix.time().nanos();
    long step = stepOf(nanos, request.qc().positionSeconds());
    if (nanos - step > LATE_NANOS) {
      return;
    }
    int observed = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      observed += system == null || epoch.satellite(slot).system() == system ? 1 : 0;
    }
    Vector3 marker =
        fix.position().minus(new LocalFrame(fix.position()).toEcef(metadata.eccentricity()));
    List<PositionSolutions.Solution> own =
        system == null
            ? jointSolutions
            : solutions.computeIfAbsent(system, unused -> new ArrayList<>());
    own.add(new PositionSolutions.Solution(fix, marker, observed));
  }

  private static <T> void dropRepeats(List<T> findings) {
    Set<T> seen = new HashSet<>();
    findings.removeIf(finding -> !seen.add(finding));
  }

  /** The latest instant, up to this time, whose second of the day is a multiple of the step. */
  static long stepOf(long nanos, int stepSeconds) {
    long early = nanos + GpsTime.TAG_TOLERANCE_NANOS;
    return early - Math.floorMod(early, GpsTime.NANOS_PER_DAY) % (stepSeconds * SECOND);
  }

  /**
   * The figures, once the engine has finished.
   *
   * @param navigation messages from files, of which the engine was given only those that it needed
   * @throws BadInputException if there was no observation
   */
  public StationFigures finish(String site, List<Ephemeris> navigation) {
    long[] nanos = presence.nanos();
    if (nanos.length == 0) {
      throw new BadInputException(site + ": no observations are left to report");
    }
    for (Ephemeris ephemeris : navigation) {
      messages.add(ephemeris);
    }
    if (presence.timeRanBack()) {
      dropRepeats(slips);
      dropRepeats(jumps);
    }
    for (Slip slip : slips) {
      CountingRules.slip(tally.system(slip.satellite().system()), slip, true);
    }
    return new StationFigures(this, new SamplingAndGaps(nanos, request));
  }
}
