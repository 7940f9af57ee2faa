package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.IntervalEstimator;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.StationSettings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The health check for weak and for lost signals. It runs {@link Cn0Drop} and {@link LostTracking},
 * and makes one problem of each fault that they find:
 *
 * <ul>
 *   <li>Signals, or systems, that disappear together are one {@link TrackingLoss}.
 *   <li>A loss that a C/N0 drop explains is named in the drop's text, so a jammer that grows
 *       stronger stays the same problem.
 *   <li>Systems and signals that disappear with most of the satellites are part of that problem.
 *   <li>After such a fault, and after a gap, the receiver gets time to acquire its signals again.
 * </ul>
 */
public final class WeakOrLostSignals implements Symptom {

  /** In this order, because each can explain those after it. */
  private static final List<Cause> LOSSES =
      List.of(Cause.FEW_SATELLITES, Cause.SYSTEM_LOST, Cause.SIGNAL_LOST);

  /**
   * Alarms that are raised within this time began together. It covers the slowest of them at an
   * interval of 30 s, where a marginal drop takes four epochs.
   */
  private static final double TOGETHER_SECONDS = 120;

  /**
   * A restarted receiver must search for each satellite and read its ephemeris. BRAZ00BRA took two
   * minutes on 2020-01-02, and this leaves a margin.
   */
  private static final double REACQUISITION_SECONDS = 300;

  /** No receiver restarts in a shorter gap. */
  private static final double RESTART_SECONDS = 10;

  /** A loss that exists when the data resume raises its alarm within this time and one interval. */
  private static final double SECONDS_TO_NOTICE = 45;

  /**
   * A drop this deep explains losses on other bands too. A receiver finds its satellites on L1, and
   * a strong jammer saturates the amplifiers that all bands share.
   */
  private static final double DEEP_DROP_DB = 10;

  /** Tracking loops that have locked again take about this long to settle. */
  private static final double SETTLING_SECONDS = 60;

  private final Cn0Drop cn0;
  private final LostTracking tracking;
  private final List<TrackingLoss> losses = new ArrayList<>();

  // The span of data since the receiver last began to acquire satellites, and since reception was
  // last disturbed. Both stop counting at REACQUISITION_SECONDS.
  private double acquiringSeconds = REACQUISITION_SECONDS;
  private double undisturbedSeconds = REACQUISITION_SECONDS;

  WeakOrLostSignals(Cn0Drop cn0, LostTracking tracking) {
    this.cn0 = cn0;
    this.tracking = tracking;
  }

  /**
   * Whether a drop is reported, or signals have just gone or come back. Slips and noisy codes are
   * then no fault of their own.
   */
  boolean disturbsTracking() {
    return undisturbedSeconds < SETTLING_SECONDS;
  }

  /** Whether a drop has begun that is not reported yet. */
  boolean isDropPending() {
    return cn0.isPending(signal -> true);
  }

  @Override
  public void count(CheckedEpoch checked) {
    tracking.count(checked);
    cn0.count(checked);
    double step = checked.stepSeconds();
    if (step > RESTART_SECONDS && IntervalEstimator.isLong(step, checked.intervalSeconds())) {
      acquiringSeconds = 0;
    }
  }

  @Override
  public void evaluate(CheckedEpoch checked, double seconds, StationSettings settings) {
    tracking.evaluate(checked, seconds, settings);
    cn0.evaluate(checked, seconds, settings);
    acquiringSeconds = Math.min(REACQUISITION_SECONDS, acquiringSeconds + seconds);
    undisturbedSeconds =
        cn0.isReported() ? 0 : Math.min(REACQUISITION_SECONDS, undisturbedSeconds + seconds);
    for (TrackingLoss loss : losses) {
      loss.ageSeconds = Math.min(REACQUISITION_SECONDS, loss.ageSeconds + seconds);
      loss.graceSeconds = Math.max(0, loss.graceSeconds - seconds);
    }
    for (Cause cause : LOSSES) {
      regroup(cause, checked.intervalSeconds());
    }
    losses.forEach(this::attribute);
  }

  @Override
  public void scan(CheckedEpoch checked, List<Direction> unobserved, StationSettings settings) {
    cn0.scan(checked, settings);
  }

  /** Ends the losses that are over, and groups what has newly gone. */
  private void regroup(Cause cause, double intervalSeconds) {
    BitSet gone = tracking.lost(cause);
    for (TrackingLoss loss : losses) {
      if (loss.cause() == cause) {
        // Signals that return weak are about to be a drop, and must not be ok in between.
        if (!cn0.isPending(loss::concerns)) {
          loss.members.and(gone);
        }
        gone.andNot(loss.members);
      }
    }
    if (losses.removeIf(loss -> loss.members.isEmpty())) {
      undisturbedSeconds = 0;
      acquiringSeconds = cause == Cause.SIGNAL_LOST ? acquiringSeconds : 0;
    }
    if (!gone.isEmpty()) {
      undisturbedSeconds = 0;
      add(new TrackingLoss(cause, gone), intervalSeconds);
    }
  }

  private void add(TrackingLoss added, double intervalSeconds) {
    for (TrackingLoss loss : losses) {
      if (loss.cause() == added.cause()
          && (loss.ageSeconds <= TOGETHER_SECONDS || loss.subject().equals(added.subject()))) {
        loss.members.or(added.members);
        return;
      }
    }
    boolean acquiring = acquiringSeconds <= SECONDS_TO_NOTICE + intervalSeconds;
    added.graceSeconds = acquiring ? REACQUISITION_SECONDS : 0;
    losses.add(added);
  }

  /** Hides a loss for as long as the fault that caused it lasts, and for the time to recover. */
  private void attribute(TrackingLoss loss) {
    boolean byDrop = isExplainedByDrop(loss);
    boolean byFew =
        loss.cause() != Cause.FEW_SATELLITES
            && losses.stream().anyMatch(other -> other.cause() == Cause.FEW_SATELLITES);
    // An older loss belongs to a drop if it has turned into one: what was lost is back, but weak.
    boolean backWeak =
        cn0.isReported(loss::concerns) && (loss.cause() != Cause.FEW_SATELLITES || isDropDeep());
    loss.isConsequence =
        (byDrop || byFew)
            && (loss.isConsequence
                || loss.isHidden()
                || backWeak
                || loss.ageSeconds <= TOGETHER_SECONDS);
    if (loss.isConsequence) {
      loss.graceSeconds = REACQUISITION_SECONDS;
    }
  }

  private boolean isExplainedByDrop(TrackingLoss loss) {
    return cn0.isReported(loss::concerns)
        || isDropDeep()
        || (loss.cause() == Cause.SIGNAL_LOST
            && loss.bands().stream().allMatch(band -> cn0.reportedDropDb(band) > 0));
  }

  private boolean isDropDeep() {
    return Stream.of(RadioBand.values()).anyMatch(band -> cn0.reportedDropDb(band) >= DEEP_DROP_DB);
  }

  @Override
  public void report(List<Problem> problems) {
    String taken = "";
    for (TrackingLoss loss : losses) {
      if (!loss.isHidden()) {
        problems.add(new Problem(loss.cause(), loss.subject(), tracking.describe(loss)));
      } else if (loss.isConsequence && isExplainedByDrop(loss)) {
        taken += ". " + tracking.summarize(loss);
      }
    }
    for (Problem drop : cn0.problems()) {
      problems.add(new Problem(drop.cause(), drop.subject(), drop.text() + taken));
      taken = "";
    }
  }

  /** The two checks have sections of their own in a snapshot. */
  @Override
  public void transfer(State state) {
    int count = state.count(losses.size());
    for (int index = 0; index < count; index++) {
      if (state.restoring()) {
        losses.add(new TrackingLoss(Cause.SIGNAL_LOST, new BitSet()));
      }
      losses.get(index).transfer(state);
    }
    acquiringSeconds = state.of(acquiringSeconds);
    undisturbedSeconds = state.of(undisturbedSeconds);
  }
}
