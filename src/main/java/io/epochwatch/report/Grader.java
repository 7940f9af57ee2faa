package io.epochwatch.report;

import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.ObservationCounts;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.Grade.Outcome;
import io.epochwatch.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a station passes or fails each grade, or whether the data cannot tell. Reports
 * and the monitor's history both grade here, so the same data gets the same verdicts.
 *
 * <p>A grade takes two steps. {@link #measure} compares a figure with its limit, and {@link #grade}
 * makes that verdict unknown if too little of the data could be checked. To add a grade, add a
 * {@link Criterion} and a component of {@link GradeInput}; the compiler then asks for both steps.
 */
public final class Grader {
  /**
   * Completeness is unknown if a larger share of the observations has no orbit. A navigation file
   * that one station recorded lacks up to a sixth, since a receiver gets each ephemeris only some
   * time after the satellite has risen.
   */
  private static final double MAX_SHARE_WITHOUT_ORBIT = 0.25;

  /** A verdict on completeness must rest on at least half of the observations. */
  private static final double MAX_SHARE_UNCHECKED = 0.5;

  /** From this interval on, one band alone hides slips of a few cycles unless orbits are known. */
  private static final double SLOW_INTERVAL_SECONDS = 5;

  /** More unusable values for each observation mean that a whole RINEX column is lost. */
  private static final double MAX_UNUSABLE_PER_OBSERVATION = 0.01;

  /** So many epochs with enough codes and orbits must give no fix before the position fails. */
  private static final int TRIALS_TO_FAIL = 3;

  /** In a span that is only partly measured, fewer seconds of data than this fail no grade. */
  private static final double MIN_SECONDS_TO_FAIL = 60;

  private final GradeInput input;
  private final GradeCounts counts;

  public Grader(GradeInput input) {
    this.input = input;
    this.counts = input.counts();
  }

  /** Returns the figure against its limit, however little of the data it rests on. */
  public Grade measure(Criterion criterion) {
    return switch (criterion) {
      case EPOCHS -> epochs();
      case COMPLETENESS -> completeness();
      case SLIPS -> slips();
      case MULTIPATH -> multipath();
      case LATENCY -> latency();
      case POSITION -> position(input.position());
      case ROVER -> RoverGrade.NO_STREAM;
      case COORDINATES -> CoordinateReport.ALONE;
    };
  }

  /** Returns the final verdict. */
  public Grade grade(Criterion criterion) {
    Grade grade = measure(criterion);
    String reason =
        switch (criterion) {
          case COMPLETENESS -> whyCompletenessIsUnknown(grade);
          case SLIPS -> whySlipsAreUnknown(grade);
          case LATENCY -> whyLatencyIsUnknown(grade);
          case EPOCHS, MULTIPATH, POSITION, ROVER, COORDINATES -> null;
        };
    if (reason != null) {
      return grade.inconclusive(reason);
    }
    boolean isBrief = input.dueEpochs() * input.intervalSeconds() < MIN_SECONDS_TO_FAIL;
    return input.partlyMeasured().contains(criterion) && (!grade.failed() || isBrief)
        ? grade.inconclusive("only a part of the span was measured")
        : grade;
  }

  /**
   * Whether so many graded observations lack an orbit that their ranges had to replace the mask.
   */
  boolean isMaskEstimated() {
    return counts.bySystem().graded().shareWithoutOrbit() > MAX_SHARE_WITHOUT_ORBIT;
  }

  private Grade epochs() {
    return input.dueEpochs() > 0
        ? new Grade(
            Criterion.EPOCHS,
            100 * input.deliveredEpochs() / input.dueEpochs(),
            Text.count(Math.round(input.deliveredEpochs()))
                + " of "
                + Text.count(Math.round(input.dueEpochs())))
        : Grade.unknown(Criterion.EPOCHS, "one epoch gives no interval");
  }

  private Grade completeness() {
    long observed = counts.observedSignals();
    long expected = counts.expectedSignals();
    return expected == 0
        ? Grade.unknown(Criterion.COMPLETENESS, "needs navigation data")
        : new Grade(
            Criterion.COMPLETENESS,
            100.0 * observed / expected,
            Text.count(observed) + " of " + Text.count(expected) + " expected");
  }

  private @Nullable String whyCompletenessIsUnknown(Grade grade) {
    ObservationCounts all = counts.bySystem();
    ObservationCounts withOrbits = all.withOrbits();
    // A capture's wait for its first orbits shortens the check, but hides no part of the sky.
    double hiddenShare = withOrbits.shareUnchecked() - input.awaitingOrbitShare();
    if ((hiddenShare > MAX_SHARE_WITHOUT_ORBIT && !failsEvenIfTheRestIsComplete(grade, withOrbits))
        || (grade.failed() ? withOrbits : all).shareUnchecked() > MAX_SHARE_UNCHECKED) {
      return Remarks.percent(all.shareUnchecked())
          + " of the observations have no orbit"
          + (all.shareWithoutOrbit() < all.shareUnchecked() / 2 ? " of a healthy satellite" : "");
    }
    double unusable = (double) input.unusableValues() / (double) all.observations();
    return !grade.failed() && unusable > MAX_UNUSABLE_PER_OBSERVATION
        ? "whole columns could not be used; see the notes"
        : null;
  }

  private static boolean failsEvenIfTheRestIsComplete(Grade grade, ObservationCounts withOrbits) {
    double checkedShare = 1 - withOrbits.shareUnchecked();
    return checkedShare > 1 - MAX_SHARE_UNCHECKED
        && grade.failed()
        && !Criterion.COMPLETENESS.isMetBy(100 - checkedShare * (100 - grade.measured()));
  }

  private Grade slips() {
    long observations = counts.slipObservations();
    return observations == 0
        ? Grade.unknown(Criterion.SLIPS, "needs carrier phase over several epochs")
        : new Grade(
            Criterion.SLIPS,
            1000.0 * counts.slips() / observations,
            Text.count(counts.slips(), "jump")
                + " in "
                + Text.count(observations)
                + " satellite-epochs");
  }

  private @Nullable String whySlipsAreUnknown(Grade grade) {
    return !grade.failed()
            && !counts.bySystem().graded().hasTwoBands()
            && isMaskEstimated()
            && input.intervalSeconds() >= SLOW_INTERVAL_SECONDS
        ? "one band at this interval hides small slips without navigation data"
        : null;
  }

  private Grade multipath() {
    Signal worst = counts.worstMultipathSignal();
    return worst == null
        ? Grade.unknown(
            Criterion.MULTIPATH,
            "needs 10 minutes of unbroken phase on two bands, and unsmoothed codes")
        : new Grade(
            Criterion.MULTIPATH,
            counts.meanMultipathMeters(worst),
            "worst signal: " + Remarks.name(worst));
  }

  private Grade latency() {
    return Double.isNaN(input.latencySeconds())
        ? Grade.unknown(Criterion.LATENCY, "needs epochs that came live")
        : new Grade(Criterion.LATENCY, input.latencySeconds(), "mean");
  }

  /** A clock that is wrong by more than the limit could hide a latency that exceeds the limit. */
  private static @Nullable String whyLatencyIsUnknown(Grade grade) {
    return grade.measured() < -Criterion.LATENCY.limit()
        ? "epochs arrive before their time tags, so a clock is wrong"
        : null;
  }

  private static Grade position(@Nullable PositionEvidence evidence) {
    if (evidence == null) {
      return Grade.unknown(Criterion.POSITION, "was not checked");
    }
    PositionVerdict verdict = evidence.verdict();
    boolean isRight = verdict != null && verdict.isRight();
    boolean isWrong = verdict != null && verdict.isWrong();
    if (evidence.timeScaleError() != null && !isRight && (!evidence.hadFix() || verdict != null)) {
      return failedPosition(evidence.timeScaleError());
    }
    if (evidence.lastingProblem() != null && !isWrong) {
      return failedPosition(evidence.lastingProblem());
    }
    if (!evidence.hadFix()) {
      return evidence.timeScaleTrials() >= TRIALS_TO_FAIL
          ? failedPosition(
              "the codes fit no position: the time tags, the types or the orbits are wrong")
          : Grade.unknown(Criterion.POSITION, "needs navigation data and codes of five satellites");
    }
    if (verdict == null) {
      return Grade.unknown(Criterion.POSITION, "no position is declared");
    }
    if (!isWrong && !isRight) {
      return Grade.unknown(
          Criterion.POSITION, "the fixes scatter too widely, as those of a moving antenna do");
    }
    return new Grade(
        Criterion.POSITION,
        isWrong ? Outcome.FAIL : Outcome.PASS,
        verdict.distanceMeters(),
        verdict.toleranceMeters(),
        "from the declared position to the measured one",
        List.of());
  }

  private static Grade failedPosition(String why) {
    return new Grade(Criterion.POSITION, Outcome.FAIL, Double.NaN, Double.NaN, why, List.of());
  }
}
