package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a satellite's phases were continuous between two epochs, and reports the slips.
 *
 * <p>A χ² test of the hypothesis "no slip" passes nearly all epochs. For the others, {@link
 * SlipPosterior} computes the probability of a slip. A signal that the receiver has flagged, or
 * that returns after an absence, is decided at once. Any other jump becomes a {@link PendingSlip},
 * and the next epoch classifies it:
 *
 * <ul>
 *   <li>The phase returns to its old level: the jump was an outlier.
 *   <li>The phase continues from the new level: it was a slip, if that is likelier than none.
 *   <li>The same jump occurs again: the prediction was wrong, and the filters restart.
 * </ul>
 */
final class SlipClassifier implements State.Part {

  /** Below this χ² no slip can outweigh its small prior probability, so the search is skipped. */
  private static final double CONTINUOUS_CHI_SQUARE = 12;

  private static final double CONTINUOUS_CYCLES = 0.22; // Nearer to no jump than to half a cycle.

  /**
   * Above this χ² the phase has certainly jumped, so the search is put off until the next epoch.
   */
  private static final double GROSS_CHI_SQUARE = 500;

  /** A step becomes pending if the probability of no slip is below this. */
  private static final double PENDING_BELOW = 0.95;

  private static final double REPORT_BELOW = 0.5; // A slip is likelier than none.

  /** A flagged slip counts as detected in the data if the probability of no slip is below this. */
  private static final double DETECTED_BELOW = 0.01;

  /**
   * Inflates the variances when two jumps follow each other, which is more often noise than slips.
   */
  private static final double REPEATED_JUMP_INFLATION = 6;

  /**
   * A phase that jumps at every epoch is not locked, so only this many jumps in a row are reported.
   */
  private static final int LONGEST_REPORTED_RUN = 3;

  private static final int LONGEST_COUNTED_RUN = 100; // Keeps the stored count small.

  /**
   * The filters get no updates while steps are pending. They restart after this many consecutive
   * pending steps that were not slips.
   */
  private static final int LONGEST_PENDING_RUN = 3;

  private static final double OUTLIER_MARGIN = 4; // The χ² by which an outlier must fit better.
  private static final double LARGEST_LEARNT_CHI_SQUARE = 9; // 3σ, as it may be a slip.
  private static final double RESTART_SIGMAS = 10; // Makes the rate nearly unconstrained.

  private final SlipRate rate = new SlipRate();
  private final StepEquations step = new StepEquations();
  private final StepAdjustment fit = new StepAdjustment();

  void startEpoch(int satellites) {
    rate.age(satellites);
  }

  /** Tests the satellite's step to this epoch, after deciding its pending jump if it has one. */
  void testEpoch(SatelliteTrack track, List<Finding> findings) {
    track.load(step);
    SlipPosterior posterior = test(step);
    PendingSlip pending = track.pending;
    if (pending != null) {
      track.pending = null;
      if (resolvePending(track, pending, posterior, findings)) {
        return;
      }
      posterior = test(step);
    }
    if (hasFlagOrReturn(track)) {
      posterior = step.hasFlagOrReturn() ? posterior : SlipPosterior.on(step, rate);
      applyAndReport(track, step, posterior, track.lastTime(), findings);
      step.repair(posterior);
      learn(track);
    } else if (step.count == 0) {
      track.jumpRun = 0;
      track.skip();
    } else if (posterior.probabilityOfNone() >= PENDING_BELOW) {
      track.jumpRun = 0;
      fit.reweight(step);
      track.learn(step, fit);
    } else if (pending != null && pending.run >= LONGEST_PENDING_RUN && track.jumpRun == 0) {
      restartFilters(track);
    } else {
      track.pending = new PendingSlip(track, step, pending == null ? 1 : pending.run + 1);
      track.skip();
    }
  }

  /**
   * Decides the track's pending jump without a next epoch, because the satellite or the data ended.
   */
  void decideWithoutNextEpoch(SatelliteTrack track, List<Finding> findings) {
    PendingSlip pending = track.pending;
    if (pending != null) {
      track.pending = null;
      decide(track, pending, findings);
    }
  }

  @Override
  public void transfer(State state) {
    rate.transfer(state);
  }

  /**
   * Returns the slip probabilities of a step, and leaves its least-squares solution in {@link
   * #fit}.
   */
  private SlipPosterior test(StepEquations tested) {
    if (tested.count == 0) {
      return SlipPosterior.UNKNOWN;
    }
    fit.fit(tested);
    if (tested.hasFlagOrReturn()) {
      return SlipPosterior.on(tested, rate);
    }
    if (fit.chiSquare + fit.codeChiSquare(tested) < CONTINUOUS_CHI_SQUARE
        || tested.isWithinCycles(CONTINUOUS_CYCLES)) {
      return SlipPosterior.CONTINUOUS;
    }
    return fit.chiSquare > GROSS_CHI_SQUARE
        ? SlipPosterior.UNKNOWN
        : SlipPosterior.on(tested, rate);
  }

  /**
   * Classifies a pending jump with the help of the following step.
   *
   * @return whether the following step has been dealt with too
   */
  private boolean resolvePending(
      SatelliteTrack track, PendingSlip pending, SlipPosterior next, List<Finding> findings) {
    if (step.count == 0 || hasFlagOrReturn(track)) {
      decide(track, pending, findings);
      return false;
    }
    double nextChiSquare = fit.chiSquare;
    boolean nextIsContinuous = next.probabilityOfNone() >= REPORT_BELOW;
    StepEquations across = step.plus(1, pending.step);
    if (isContinuous(across)
        && (!nextIsContinuous || fit.chiSquare + OUTLIER_MARGIN < nextChiSquare)) {
      // An outlier: the phase is back where it should be.
      for (SignalTrack s : track.signals) {
        // A signal that is missing from either step cannot be shown to have returned to its level.
        s.startsArc |= pending.step.indexOf(s.signal) < 0 || step.indexOf(s.signal) < 0;
      }
      learnNoise(track, pending.step);
      track.skip();
      return true;
    }
    if (nextIsContinuous) {
      learn(track);
      double codeResidual = fit.codeResidualMeters(step);
      // The mean of both epochs' codes is better than the first alone.
      pending.step.codeMeters += Double.isNaN(codeResidual) ? 0 : codeResidual / 2;
      pending.interpolate(track);
      decide(track, pending, findings);
      track.jumpRun = 0;
      return true;
    }
    StepEquations changeOfRate =
        step.plus(-track.interval.seconds() / pending.seconds, pending.step);
    if (isContinuous(changeOfRate)) {
      restartFilters(track);
      return true;
    }
    pending.step.widen(REPEATED_JUMP_INFLATION);
    decide(track, pending, findings);
    return false;
  }

  private boolean isContinuous(StepEquations tested) {
    return test(tested).probabilityOfNone() >= REPORT_BELOW;
  }

  /**
   * Restarts the satellite's range filter and widens its ionosphere filter, after wrong
   * predictions.
   */
  private void restartFilters(SatelliteTrack track) {
    track.range.resetState();
    track.ionosphere.learnNoise(Double.POSITIVE_INFINITY);
    double sigmaMeters = Math.sqrt(step.ionosphereVariance);
    track.ionosphere.inflateRateVariance(sigmaMeters * RESTART_SIGMAS / track.interval.seconds());
    track.repredict();
    track.load(step);
    for (SignalTrack signal : track.signals) {
      signal.startsArc = true;
    }
    learn(track);
  }

  private void decide(SatelliteTrack track, PendingSlip pending, List<Finding> findings) {
    SlipPosterior posterior = SlipPosterior.on(pending.step, rate);
    boolean slipped = posterior.probabilityOfNone() < REPORT_BELOW;
    if (slipped) {
      applyAndReport(track, pending.step, posterior, pending.time, findings);
    }
    if (posterior.probabilityOfNone() < DETECTED_BELOW && track.jumpRun == 1) {
      rate.count(SlipPrior.likeliestPattern(pending.step, posterior.likeliest(), rate));
    }
    if (!slipped || track.jumpRun > 1) {
      learnNoise(track, pending.step);
    }
  }

  /** Raises the filters' noise estimates after a jump that turned out to be noise. */
  private void learnNoise(SatelliteTrack track, StepEquations noisy) {
    fit.fit(noisy);
    double range = fit.rangeMeters * fit.rangeMeters / noisy.rangeVariance;
    double ionosphere = fit.ionosphereMeters * fit.ionosphereMeters / noisy.ionosphereVariance;
    track.range.learnNoise(Math.min(LARGEST_LEARNT_CHI_SQUARE, range));
    track.ionosphere.learnNoise(Math.min(LARGEST_LEARNT_CHI_SQUARE, ionosphere));
  }

  private void learn(SatelliteTrack track) {
    if (step.count == 0) {
      track.skip();
    } else {
      fit.fit(step);
      fit.reweight(step);
      track.learn(step, fit);
    }
  }

  private static boolean hasFlagOrReturn(SatelliteTrack track) {
    for (SignalTrack signal : track.signals) {
      if (signal.lockStatus == LockStatus.FLAGGED
          || (signal.lockStatus == LockStatus.RETURNED
              && !Double.isNaN(signal.phaseChangeMeters()))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Adds each slip to its signal's total, or ends the arc if its size is unknown, and reports it.
   */
  private void applyAndReport(
      SatelliteTrack track,
      StepEquations tested,
      SlipPosterior posterior,
      GpsTime time,
      List<Finding> findings) {
    // Only a step with a flagged or returned signal is decided in its own epoch.
    boolean decidedAtOnce = tested.equals(step);
    boolean jumped =
        posterior.probabilityOfNone() < (decidedAtOnce ? DETECTED_BELOW : REPORT_BELOW);
    boolean unflaggedJumped = jumped && posterior.probabilityOfNoUnflaggedSlip() < REPORT_BELOW;
    boolean reportable = !jumped || track.jumpRun < LONGEST_REPORTED_RUN;
    List<Slip.Size> sizes = new ArrayList<>();
    boolean flagged = false;
    for (SignalTrack signal : track.signals) {
      int s = tested.indexOf(signal.signal);
      if (s < 0) {
        if (decidedAtOnce && signal.lockStatus == LockStatus.FLAGGED) {
          // The signal could not be tested, so the receiver's flag is reported without a size.
          flagged = true;
          signal.startsArc = true;
          signal.endArc();
          sizes.add(new Slip.Size(signal.signal, null));
        }
        continue;
      }
      LockStatus lockStatus = tested.lockStatuses[s];
      @Nullable Long cycles = posterior.isCertain(s) ? posterior.cycles(s) : null;
      if (cycles == null || (cycles != 0 && !reportable)) {
        signal.startsArc = true;
      } else {
        signal.slippedCycles += cycles;
      }
      boolean suspect =
          lockStatus == LockStatus.NONE
              ? unflaggedJumped
              : jumped && lockStatus == LockStatus.STILL_FLAGGED;
      if (lockStatus == LockStatus.FLAGGED || (cycles == null ? suspect : cycles != 0)) {
        sizes.add(new Slip.Size(signal.signal, cycles));
        flagged |=
            lockStatus == LockStatus.RETURNED ? signal.wasFlagged : lockStatus != LockStatus.NONE;
      }
    }
    track.jumpRun =
        jumped && !sizes.isEmpty() ? Math.min(track.jumpRun + 1, LONGEST_COUNTED_RUN) : 0;
    if (!sizes.isEmpty() && (flagged || jumped) && reportable) {
      boolean detected = jumped && tested.count > 0;
      findings.add(new Slip(time, track.satellite, List.copyOf(sizes), flagged, detected));
    }
  }
}
