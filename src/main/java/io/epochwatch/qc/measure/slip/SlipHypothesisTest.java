package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides what each satellite's step was: continuous, a slip, an outlier or a wrong prediction. */
final class SlipHypothesisTest implements State.Part {
  /** Below this χ² no slip can make up for its prior, so there is nothing to search for. */
  private static final double PLAIN_MISFIT = 12;

  private static final double PLAIN_CYCLES = 0.22; // Nearer to no jump than to half a cycle.

  /** Above this χ² a step is a jump of some kind, and which kind can wait. */
  private static final double GROSS_MISFIT = 500;

  /** A step that is less likely than this to be continuous waits for the next epoch. */
  private static final double WAIT_BELOW = 0.95;

  private static final double REPORT_BELOW = 0.5; // A slip is likelier than none.

  /** Where the receiver flagged a slip, the data count as showing it only below this. */
  private static final double SHOWN_BELOW = 0.01;

  /** Two jumps in a row are more often noise than slips, so their variances grow by this. */
  private static final double TURBULENCE = 6;

  /** A phase that jumps at every epoch is not locked. Only the start of that is reported. */
  private static final int LONGEST_REPORTED_RUN = 3;

  private static final int LONGEST_COUNTED_RUN = 100; // Keeps the stored count small.

  /** Predictions go stale while steps wait. After so many waits without a slip they start anew. */
  private static final int LONGEST_DOUBT_RUN = 3;

  private static final double OUTLIER_MARGIN = 4; // The χ² by which an outlier must fit better.
  private static final double LARGEST_NOTED_MISFIT = 9; // Three sigmas: it may have been a slip.
  private static final double RELEARNT_SIGMAS = 10; // Frees the ionosphere's rate.

  private final SlipRate rate = new SlipRate();
  private final StepEquations step = new StepEquations();
  private final StepAdjustment fit = new StepAdjustment();

  void startEpoch(int satellites) {
    rate.age(satellites);
  }

  /** Judges this epoch's step, and with it the one that waited. */
  void judge(SatelliteTrack track, List<Finding> findings) {
    track.load(step);
    SlipPosterior verdict = test(step);
    PendingSlip doubt = track.doubt;
    if (doubt != null) {
      track.doubt = null;
      if (settle(track, doubt, verdict, findings)) {
        return;
      }
      verdict = test(step);
    }
    if (isAnnounced(track)) {
      verdict = step.isAnnounced() ? verdict : SlipPosterior.on(step, rate);
      conclude(track, step, verdict, track.lastTime(), findings);
      step.repair(verdict);
      learn(track);
    } else if (step.count == 0) {
      track.jumpRun = 0;
      track.skip();
    } else if (verdict.probabilityOfNone() >= WAIT_BELOW) {
      track.jumpRun = 0;
      fit.loosen(step);
      track.learn(step, fit);
    } else if (doubt != null && doubt.run >= LONGEST_DOUBT_RUN && track.jumpRun == 0) {
      relearn(track);
    } else {
      track.doubt = new PendingSlip(track, step, doubt == null ? 1 : doubt.run + 1);
      track.skip();
    }
  }

  /** Settles a doubt for which no next epoch comes. */
  void settleAlone(SatelliteTrack track, List<Finding> findings) {
    PendingSlip doubt = track.doubt;
    if (doubt != null) {
      track.doubt = null;
      decide(track, doubt, findings);
    }
  }

  @Override
  public void transfer(State state) {
    rate.transfer(state);
  }

  /** Leaves the step's adjustment in {@link #fit}, and searches only where that could matter. */
  private SlipPosterior test(StepEquations tested) {
    if (tested.count == 0) {
      return SlipPosterior.UNKNOWN;
    }
    fit.fit(tested);
    if (tested.isAnnounced()) {
      return SlipPosterior.on(tested, rate);
    }
    if (fit.misfit + fit.codeMisfit(tested) < PLAIN_MISFIT || tested.isWithinCycles(PLAIN_CYCLES)) {
      return SlipPosterior.CONTINUOUS;
    }
    return fit.misfit > GROSS_MISFIT ? SlipPosterior.UNKNOWN : SlipPosterior.on(tested, rate);
  }

  /** Returns whether that has dealt with this epoch's step as well. */
  private boolean settle(
      SatelliteTrack track, PendingSlip doubt, SlipPosterior next, List<Finding> findings) {
    if (step.count == 0 || isAnnounced(track)) {
      decide(track, doubt, findings);
      return false;
    }
    double nextMisfit = fit.misfit;
    boolean nextIsQuiet = next.probabilityOfNone() >= REPORT_BELOW;
    StepEquations across = step.plus(1, doubt.step);
    if (isQuiet(across) && (!nextIsQuiet || fit.misfit + OUTLIER_MARGIN < nextMisfit)) {
      // An outlier: the phase is back where it should be.
      for (SignalTrack s : track.signals) {
        // A signal that vanished with its outlier cannot be tied to its past.
        s.startsArc |= doubt.step.indexOf(s.signal) < 0 || step.indexOf(s.signal) < 0;
      }
      noteSizes(track, doubt.step);
      track.skip();
      return true;
    }
    if (nextIsQuiet) {
      learn(track);
      double codeResidual = fit.codeResidualMeters(step);
      // The mean of both epochs' codes is better than the first alone.
      doubt.step.codeMeters += Double.isNaN(codeResidual) ? 0 : codeResidual / 2;
      doubt.interpolate(track);
      decide(track, doubt, findings);
      track.jumpRun = 0;
      return true;
    }
    StepEquations changeOfRate = step.plus(-track.interval.seconds() / doubt.seconds, doubt.step);
    if (isQuiet(changeOfRate)) {
      relearn(track);
      return true;
    }
    doubt.step.widen(TURBULENCE);
    decide(track, doubt, findings);
    return false;
  }

  private boolean isQuiet(StepEquations tested) {
    return test(tested).probabilityOfNone() >= REPORT_BELOW;
  }

  /** The same "slip" twice is a wrong prediction: the satellite's trends start again. */
  private void relearn(SatelliteTrack track) {
    track.range.distrust();
    track.ionosphere.noteSize(Double.POSITIVE_INFINITY);
    double sigmaMeters = Math.sqrt(step.ionosphereVariance);
    track.ionosphere.loosen(sigmaMeters * RELEARNT_SIGMAS / track.interval.seconds());
    track.repredict();
    track.load(step);
    for (SignalTrack signal : track.signals) {
      signal.startsArc = true;
    }
    learn(track);
  }

  private void decide(SatelliteTrack track, PendingSlip doubt, List<Finding> findings) {
    SlipPosterior verdict = SlipPosterior.on(doubt.step, rate);
    boolean slipped = verdict.probabilityOfNone() < REPORT_BELOW;
    if (slipped) {
      conclude(track, doubt.step, verdict, doubt.time, findings);
    }
    if (verdict.probabilityOfNone() < SHOWN_BELOW && track.jumpRun == 1) {
      rate.count(SlipPrior.likeliestPattern(doubt.step, verdict.likeliest(), rate));
    }
    if (!slipped || track.jumpRun > 1) {
      noteSizes(track, doubt.step);
    }
  }

  /** What was taken for a jump and was none shows how large the errors can be. */
  private void noteSizes(SatelliteTrack track, StepEquations noisy) {
    fit.fit(noisy);
    double range = fit.rangeMeters * fit.rangeMeters / noisy.rangeVariance;
    double ionosphere = fit.ionosphereMeters * fit.ionosphereMeters / noisy.ionosphereVariance;
    track.range.noteSize(Math.min(LARGEST_NOTED_MISFIT, range));
    track.ionosphere.noteSize(Math.min(LARGEST_NOTED_MISFIT, ionosphere));
  }

  private void learn(SatelliteTrack track) {
    if (step.count == 0) {
      track.skip();
    } else {
      fit.fit(step);
      fit.loosen(step);
      track.learn(step, fit);
    }
  }

  private static boolean isAnnounced(SatelliteTrack track) {
    for (SignalTrack signal : track.signals) {
      if (signal.notice == PriorContinuity.FLAGGED
          || (signal.notice == PriorContinuity.RETURNED
              && !Double.isNaN(signal.phaseChangeMeters()))) {
        return true;
      }
    }
    return false;
  }

  /** Books the slips on their signals, and reports them. */
  private void conclude(
      SatelliteTrack track,
      StepEquations judged,
      SlipPosterior verdict,
      GpsTime time,
      List<Finding> findings) {
    // A step is judged in its own epoch only if it was announced. Others have waited for the next.
    boolean announced = judged.equals(step);
    boolean jumped = verdict.probabilityOfNone() < (announced ? SHOWN_BELOW : REPORT_BELOW);
    boolean surprised = jumped && verdict.probabilityOfNoSurprise() < REPORT_BELOW;
    boolean reportable = !jumped || track.jumpRun < LONGEST_REPORTED_RUN;
    List<Slip.Size> sizes = new ArrayList<>();
    boolean flagged = false;
    for (SignalTrack signal : track.signals) {
      int s = judged.indexOf(signal.signal);
      if (s < 0) {
        if (announced && signal.notice == PriorContinuity.FLAGGED) {
          // Without an equation for the signal, the receiver's word is all there is.
          flagged = true;
          signal.startsArc = true;
          signal.untie();
          sizes.add(new Slip.Size(signal.signal, null));
        }
        continue;
      }
      PriorContinuity notice = judged.notices[s];
      @Nullable Long cycles = verdict.isCertain(s) ? verdict.cycles(s) : null;
      if (cycles == null || (cycles != 0 && !reportable)) {
        signal.startsArc = true;
      } else {
        signal.slippedCycles += cycles;
      }
      boolean suspect =
          notice == PriorContinuity.NONE
              ? surprised
              : jumped && notice == PriorContinuity.STILL_FLAGGED;
      if (notice == PriorContinuity.FLAGGED || (cycles == null ? suspect : cycles != 0)) {
        sizes.add(new Slip.Size(signal.signal, cycles));
        flagged |=
            notice == PriorContinuity.RETURNED ? signal.wasFlagged : notice != PriorContinuity.NONE;
      }
    }
    track.jumpRun =
        jumped && !sizes.isEmpty() ? Math.min(track.jumpRun + 1, LONGEST_COUNTED_RUN) : 0;
    if (!sizes.isEmpty() && (flagged || jumped) && reportable) {
      boolean detected = jumped && judged.count > 0;
      findings.add(new Slip(time, track.satellite, List.copyOf(sizes), flagged, detected));
    }
  }
}
