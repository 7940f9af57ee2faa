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
 * Detects one station's cycle slips and receiver clock jumps, and estimates the size of each slip.
 * It tests time-differenced carrier phase (TDCP). Between two epochs, for each phase L in metres:
 *
 * <pre>ΔL − Δ(range − satellite clock + troposphere) − Δ(receiver) = g − μ ΔI + λ N + noise</pre>
 *
 * Here g is the error of the modelled range change, ΔI the change of the ionospheric delay on L1, μ
 * = (f1 / f)², λ the wavelength and N the slip in cycles. At each epoch:
 *
 * <ol>
 *   <li>{@link ModelledRange} computes the second term, if the satellite has an orbit.
 *   <li>{@link SatelliteTrack} predicts g and ΔI with Kalman filters.
 *   <li>{@link CommonModeEstimator} estimates Δ(receiver), from its clock and its movement.
 *   <li>{@link SlipClassifier} tests N = 0, and {@link SlipPosterior} finds the likeliest N.
 *   <li>{@link TdcpMovementDetector} searches the same differences for antenna movements.
 * </ol>
 */
public final class SlipDetector implements State.Part {
  // Three satellites with orbits determine the clock. Switching to orbits takes five (hysteresis).
  private static final int FEWEST_ORBITS = 3;
  private static final int FEWEST_ORBITS_TO_BEGIN = 5;

  /**
   * How fast a line of sight turns. A position error of 1 m biases a range rate by this many m/s.
   */
  private static final double TURN_RADIANS_PER_SECOND = 1.5e-4;

  /**
   * Movement detection restarts when the assumed position changes by more. Such a change alters the
   * ranges' drifts by over half of the smallest drift that counts as a movement.
   */
  private static final double LARGEST_POSITION_CHANGE_METERS = 5;

  // Clock resets are looked for across gaps up to this long. For that time a range can be predicted
  // to about 0.1 light-milliseconds: ten minutes if its rate is known, and one minute if not.
  private static final double LONGEST_RESET_SECONDS = 600;
  private static final double LONGEST_RESET_WITHOUT_RATE_SECONDS = 60;

  private static final Comparator<Finding> BY_TIME = Comparator.comparing(Finding::time);

  /** One track per recently observed satellite, in order of satellite index. */
  private final List<SatelliteTrack> tracks = new ArrayList<>();

  private final ReceiverClock clock = new ReceiverClock();
  private final CommonModeEstimator commonMode = new CommonModeEstimator();
  private final SlipClassifier hypothesisTest = new SlipClassifier();
  private final TdcpMovementDetector movement = new TdcpMovementDetector();
  private boolean useOrbits;
  private @Nullable Vector3 position;

  /** Checks the next epoch of a station that sends all systems at the same rate. */
  public Continuity check(Epoch epoch, Sky sky) {
    return check(epoch, sky, Schedule.EVERY_EPOCH);
  }

  /** Checks the next epoch, which must be later than the last. */
  public Continuity check(Epoch epoch, Sky sky, Schedule schedule) {
    clock.advance(epoch.time());
    EpochInterval spacing = EpochInterval.of(clock.spacingSeconds(), clock.intervalSeconds());
    List<Finding> findings = new ArrayList<>();
    updateTracks(epoch, spacing, schedule, findings);
    ClockStep reset = findReset();
    chooseModel(epoch, sky);
    double positionChangeMeters = applyPositionChange(sky);
    for (SatelliteTrack track : tracks) {
      if (track.slot >= 0) {
        track.predict(epoch, sky, useOrbits, reset);
      }
    }
    IonosphereActivity.raiseNoiseOfNewFilters(tracks);
    hypothesisTest.startEpoch(epoch.satelliteCount());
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
    IonosphereSurge surge = new IonosphereSurge(isUndecided());
    for (SatelliteTrack track : tracks) {
      if (track.slot >= 0) {
        surge.beforeTest(track);
        hypothesisTest.testEpoch(track, findings);
        surge.afterTest(track);
        publish(track, epoch, continuity);
        if (track.pending != null && changes.isSingleBand(track.slot)) {
          // One band cannot tell a step of the range from a slip, which is far likelier.
          changes.set(track.slot, Double.NaN, true);
        }
      }
    }
    if (surge.isFound()) {
      continuity.markIonosphereSurge();
    }
    changes.removeClock();
    if (spacing.seconds() > spacing.longestGapSeconds()
        || positionChangeMeters > LARGEST_POSITION_CHANGE_METERS) {
      movement.restart(findings);
    } else if (!reset.isJump()) {
      // An epoch with a clock reset is skipped. The reset leaves residuals proportional to the
      // range
      // rates, which vary across the sky as a displacement does.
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

  /** Whether a jump at the last epoch is waiting for the next epoch to be classified. */
  public boolean isUndecided() {
    for (SatelliteTrack track : tracks) {
      if (track.pending != null) {
        return true;
      }
    }
    return false;
  }

  /** Decides all pending jumps and ends any movement. Call this when no further epoch will come. */
  public List<Finding> flush() {
    List<Finding> findings = new ArrayList<>();
    for (SatelliteTrack track : tracks) {
      hypothesisTest.decideWithoutNextEpoch(track, findings);
    }
    movement.restart(findings);
    findings.sort(BY_TIME);
    return findings;
  }

  /** Whether arcs can continue across a gap of this length. */
  public boolean bridges(double silentSeconds) {
    return silentSeconds
        <= EpochInterval.of(silentSeconds, clock.intervalSeconds()).longestGapSeconds();
  }

  /** Passes each satellite's observations to its track, creating and removing tracks as needed. */
  private void updateTracks(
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

  /**
   * Handles a track whose satellite is not in this epoch, and returns the index of the next track.
   */
  private int miss(
      int index, GpsTime time, EpochInterval spacing, Schedule schedule, List<Finding> findings) {
    SatelliteTrack track = tracks.get(index);
    track.slot = -1;
    if (!schedule.isScheduled(track.satellite.system())) {
      return index + 1;
    }
    hypothesisTest.decideWithoutNextEpoch(track, findings);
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
        // Without orbits the range filters had absorbed part of the clock drift.
        tracks.get(t).restartRange();
      }
    }
  }

  /**
   * Widens the range filters if the assumed receiver position has changed, and returns by how far.
   */
  private double applyPositionChange(Sky sky) {
    LocalFrame frame = sky.horizon();
    Vector3 now = frame == null ? null : frame.origin();
    double meters = now == null || position == null ? 0 : now.minus(position).length();
    if (meters > 0) {
      for (SatelliteTrack track : tracks) {
        track.range.inflateRateVariance(
            track.model.isUsed() ? meters * TURN_RADIANS_PER_SECOND : 0);
      }
    }
    position = now;
    return meters;
  }

  private void publish(SatelliteTrack track, Epoch epoch, Continuity continuity) {
    double resetMeters = clock.phaseMilliseconds() * LIGHT_MILLISECOND;
    for (SignalTrack signal : track.signals) {
      if (signal.hasPhase() && track.pending != null) {
        continuity.markPending(signal.row);
      } else if (signal.hasPhase()) {
        double resetCycles = resetMeters == 0 ? 0 : resetMeters / signal.wavelengthMeters;
        double cycles = epoch.phaseCycles(signal.row) - signal.slippedCycles - resetCycles;
        continuity.accept(signal.row, cycles, signal.startsArc);
        signal.startsArc = false;
      }
    }
  }

  /**
   * Keeps the range filters bounded when there are no orbits. A polynomial that is common to all
   * ranges cannot then be separated from the receiver's clock, and would grow without limit. So
   * when one filter exceeds what an orbit can produce, its polynomial is subtracted from all
   * filters.
   */
  private void recenter() {
    SatelliteTrack adrift = null;
    for (SatelliteTrack track : tracks) {
      if (track.pending != null) {
        return;
      }
      adrift = track.slot >= 0 && track.range.exceedsOrbitDynamics() ? track : adrift;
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
    hypothesisTest.transfer(state);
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
