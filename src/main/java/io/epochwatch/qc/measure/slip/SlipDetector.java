package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.measure.clock.ReceiverClock;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.movement.TdcpMovementDetector;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.RangeChanges;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds and sizes one station's cycle slips, clock jumps and displacements. Between two epochs, for
 * each phase L of a satellite, in metres:
 *
 * <pre>ΔL − Δ(range − satellite clock + troposphere) − Δ(receiver) = g − μ ΔI + λ N + noise</pre>
 *
 * {@link ModelledRange} gives the second term where there is an orbit, and {@link
 * CommonModeEstimator} the third. Each {@link SatelliteTrack} predicts g and ΔI, which leaves the
 * equations of a {@link StepEquations}. {@link SlipPosterior} weighs the integers N, and {@link
 * SlipHypothesisTest} decides what to report and when. {@link TdcpMovementDetector} finds the
 * displacements in the same changes.
 */
public final class SlipDetector implements State.Part {
  // So many modelled satellites fix the clock. More are needed to begin, so that it does not flap.
  private static final int FEWEST_ORBITS = 3;
  private static final int FEWEST_ORBITS_TO_BEGIN = 5;

  /** A line of sight turns no faster, so a wrong position gives no more range rate per metre. */
  private static final double TURN_RADIANS_PER_SECOND = 1.5e-4;

  /** A larger one changes the ranges' drifts by over half of what a movement must exceed. */
  private static final double LARGEST_SITE_STEP_METERS = 5;

  // A range is known to about a tenth of a light-millisecond for so long, with its rate or without.
  private static final double LONGEST_RESET_SECONDS = 600;
  private static final double LONGEST_RESET_WITHOUT_RATE_SECONDS = 60;

  private static final Comparator<Finding> BY_TIME = Comparator.comparing(Finding::time);

  /** In the order of their satellites. */
  private final List<SatelliteTrack> tracks = new ArrayList<>();

  private final ReceiverClock clock = new ReceiverClock();
  private final CommonModeEstimator commonMode = new CommonModeEstimator();
  private final SlipHypothesisTest judge = new SlipHypothesisTest();
  private final TdcpMovementDetector movement = new TdcpMovementDetector();
  private boolean useOrbits;
  private @Nullable Vector3 position;

  /** For a station whose systems all have one rate. */
  public Continuity check(Epoch epoch, Sky sky) {
    return check(epoch, sky, Schedule.EVERY_EPOCH);
  }

  /** Judges the next epoch, which must be later than the last. */
  public Continuity check(Epoch epoch, Sky sky, Schedule schedule) {
    clock.advance(epoch.time());
    EpochInterval spacing = EpochInterval.of(clock.spacingSeconds(), clock.intervalSeconds());
    List<Finding> findings = new ArrayList<>();
    match(epoch, spacing, schedule, findings);
    ClockStep reset = findReset();
    chooseModel(epoch, sky);
    double siteStepMeters = followSite(sky);
    for (SatelliteTrack track : tracks) {
      if (track.slot >= 0) {
        track.predict(epoch, sky, useOrbits, reset);
      }
    }
    IonosphereActivity.lendTo(tracks);
    judge.startEpoch(epoch.satelliteCount());
    int instantShift = 0;
    if (reset.isJump()) {
      findings.add(reset.toFinding(epoch.time()));
      instantShift = commonMode.removeReset(reset, tracks);
    }
    Continuity continuity =
        new Continuity(epoch, clock.codeMilliseconds() * LIGHT_MILLISECOND, reset, instantShift);
    RangeChanges changes = continuity.rangeChanges();
    for (SatelliteTrack track : tracks) {
      ContinuousPhases.measureRange(track, changes);
    }
    commonMode.remove(tracks, sky, spacing);
    for (SatelliteTrack track : tracks) {
      if (track.slot >= 0) {
        judge.judge(track, findings);
        publish(track, epoch, continuity);
        if (track.doubt != null && changes.isSingleBand(track.slot)) {
          // One band cannot tell a step of the range from a slip, which is far likelier.
          changes.set(track.slot, Double.NaN, true);
        }
      }
    }
    changes.removeClock();
    if (spacing.seconds() > spacing.longestGapSeconds()
        || siteStepMeters > LARGEST_SITE_STEP_METERS) {
      movement.restart(findings);
    } else if (!reset.isJump()) {
      // What is left of a reset follows the range rates, which vary across the sky as a step does.
      movement.add(
          epoch,
          sky,
          changes,
          commonMode.movement(),
          spacing.seconds(),
          spacing.usualSeconds(),
          findings);
    }
    continuity.movement(movement.take());
    if (!useOrbits) {
      commonMode.restartIfLost(tracks);
      recenter();
    }
    findings.sort(BY_TIME);
    continuity.report(findings);
    return continuity;
  }

  /** Whether a verdict on the last epoch waits for the next. */
  public boolean isUndecided() {
    for (SatelliteTrack track : tracks) {
      if (track.doubt != null) {
        return true;
      }
    }
    return false;
  }

  /** The data has stopped: settles what waits for a next epoch. */
  public List<Finding> flush() {
    List<Finding> findings = new ArrayList<>();
    for (SatelliteTrack track : tracks) {
      judge.settleAlone(track, findings);
    }
    movement.restart(findings);
    findings.sort(BY_TIME);
    return findings;
  }

  /** Whether an epoch after so long a silence could still be tied to the last one. */
  public boolean bridges(double silentSeconds) {
    return silentSeconds
        <= EpochInterval.of(silentSeconds, clock.intervalSeconds()).longestGapSeconds();
  }

  /** Gives each observed satellite a track, and drops the tracks of those long unseen. */
  private void match(
      Epoch epoch, EpochInterval spacing, Schedule schedule, List<Finding> findings) {
    int next = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      while (next < tracks.size() && tracks.get(next).satellite.index() < satellite.index()) {
        next = miss(next, epoch.time(), spacing, schedule, findings);
      }
      if (next == tracks.size() || !tracks.get(next).satellite.equals(satellite)) {
        tracks.add(next, new SatelliteTrack(satellite, epoch.time()));
      }
      tracks.get(next++).observe(epoch, slot, spacing, schedule.every(satellite.system()));
    }
    while (next < tracks.size()) {
      next = miss(next, epoch.time(), spacing, schedule, findings);
    }
  }

  /** Returns the index of the next track. */
  private int miss(
      int index, GpsTime time, EpochInterval spacing, Schedule schedule, List<Finding> findings) {
    SatelliteTrack track = tracks.get(index);
    track.slot = -1;
    if (!schedule.isOwed(track.satellite.system())) {
      return index + 1;
    }
    judge.settleAlone(track, findings);
    if (time.secondsSince(track.lastTime()) <= spacing.longestGapSeconds()) {
      return index + 1;
    }
    tracks.remove(index);
    return index;
  }

  private ClockStep findReset() {
    double seconds = clock.spacingSeconds();
    for (SatelliteTrack track : tracks) {
      double limit = track.hasRate() ? LONGEST_RESET_SECONDS : LONGEST_RESET_WITHOUT_RATE_SECONDS;
      if (track.slot >= 0 && !track.returned && seconds <= limit) {
        double expected = track.rateMetersPerSecond() * seconds;
        clock.add(track.codeChangeMeters() - expected, track.phaseChangeMeters() - expected);
      }
    }
    return clock.step();
  }

  /** Decides whether orbits are used. */
  private void chooseModel(Epoch epoch, Sky sky) {
    int modelled = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      modelled += sky.hasModel(slot) ? 1 : 0;
    }
    boolean enough = modelled >= (useOrbits ? FEWEST_ORBITS : FEWEST_ORBITS_TO_BEGIN);
    if (enough != useOrbits && epoch.satelliteCount() >= FEWEST_ORBITS) {
      useOrbits = enough;
      commonMode.restartClock();
      for (int t = 0; useOrbits && t < tracks.size(); t++) {
        // Until now the trends shared a part of the clock.
        tracks.get(t).restartRange();
      }
    }
  }

  /** Allows for a change of the position that the model uses, and returns its size. */
  private double followSite(Sky sky) {
    LocalFrame horizon = sky.horizon();
    Vector3 now = horizon == null ? null : horizon.origin();
    double meters = now == null || position == null ? 0 : now.minus(position).length();
    if (meters > 0) {
      for (SatelliteTrack track : tracks) {
        track.range.loosen(track.model.isUsed() ? meters * TURN_RADIANS_PER_SECOND : 0);
      }
    }
    position = now;
    return meters;
  }

  private void publish(SatelliteTrack track, Epoch epoch, Continuity continuity) {
    double resetMeters = clock.phaseMilliseconds() * LIGHT_MILLISECOND;
    for (SignalTrack signal : track.signals) {
      if (signal.hasPhase() && track.doubt != null) {
        continuity.doubt(signal.row);
      } else if (signal.hasPhase()) {
        double resetCycles = resetMeters == 0 ? 0 : resetMeters / signal.wavelengthMeters;
        double cycles = epoch.phaseCycles(signal.row) - signal.slippedCycles - resetCycles;
        continuity.accept(signal.row, cycles, signal.startsArc);
        signal.startsArc = false;
      }
    }
  }

  /**
   * Without orbits, a polynomial that all ranges share cannot be told from the clock, and would
   * grow without bound. When one range has drifted far, its polynomial is taken out of all.
   */
  private void recenter() {
    SatelliteTrack adrift = null;
    for (SatelliteTrack track : tracks) {
      if (track.doubt != null) {
        return;
      }
      adrift = track.slot >= 0 && track.range.isAdrift() ? track : adrift;
    }
    if (adrift == null) {
      return;
    }
    for (SatelliteTrack track : tracks) {
      if (track.slot < 0) {
        track.restartRange();
      } else if (!track.equals(adrift)) {
        track.range.subtract(adrift.range);
      }
    }
    adrift.range.subtract(adrift.range);
    commonMode.restartClock();
  }

  @Override
  public void transfer(State state) {
    clock.transfer(state);
    commonMode.transfer(state);
    judge.transfer(state);
    useOrbits = state.of(useOrbits);
    position = state.optional(position, Vector3.ZERO, State::of);
    int count = state.count(tracks.size());
    for (int t = 0; t < count; t++) {
      if (state.restoring()) {
        tracks.add(new SatelliteTrack(state.of(Satellite.ofIndex(0)), new GpsTime(0)));
      } else {
        state.of(tracks.get(t).satellite);
      }
      tracks.get(t).transfer(state);
    }
    if (state.version() >= 2) {
      movement.transfer(state);
    }
  }
}
