package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.Grade.Outcome;
import io.epochwatch.report.diagnosis.DeclaredPositions;
import io.epochwatch.report.diagnosis.SkyCoverage;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Grades one report: decides what each figure rests on, and whether that is enough for a verdict.
 */
public final class Grades {
  /**
   * With more of the observations unchecked, completeness says little. A navigation file that one
   * station recorded lacks the orbits of up to a sixth, since it learns each some time after the
   * rise.
   */
  private static final double MOST_WITHOUT_ORBIT = 0.25;

  /** Systems without any orbit may be left out of a pass while they hold less than this. */
  private static final double MOST_LEFT_OUT = 0.5;

  /** From this interval on, one band alone hides slips of some cycles unless orbits are known. */
  private static final double SLOW_SECONDS = 5;

  /** More unusable values for each satellite-epoch are no strays, but a column that is lost. */
  private static final double MOST_UNUSABLE = 0.01;

  private static final int TRIALS_TO_FAIL = 3;

  /** A problem that is over in less of the span is an event, and no property of the data. */
  private static final double LASTING_SHARE = 0.01;

  private final StationReport report;
  private final GradeCounts counts;
  private final SkyCoverage cover;
  private final Remarks remarks;

  private Grades(StationReport report) {
    this.report = report;
    this.counts = GradeCounts.of(report.tally());
    this.cover = report.scrutiny().cover();
    this.remarks = new Remarks(report, counts);
  }

  /** A report's grades; latency only if it was measured. */
  public static List<Grade> of(StationReport report) {
    Grades grades = new Grades(report);
    List<Grade> all =
        new ArrayList<>(
            List.of(
                grades.epochs(),
                grades.completeness(),
                grades.slips(),
                grades.multipath(),
                grades.position()));
    if (report.latencySeconds().count() > 0) {
      all.add(latency(report.latencySeconds().value()));
    }
    return all;
  }

  /** One of them, also the latency of a recording. */
  public static Grade of(StationReport report, Criterion criterion) {
    return of(report).stream()
        .filter(grade -> grade.criterion() == criterion)
        .findAny()
        .orElse(Grade.unknown(criterion, "needs epochs that came live"));
  }

  /** A clock that errs by more than the limit could hide any latency that misses it. */
  private static Grade latency(double meanSeconds) {
    Grade grade = new Grade(Criterion.LATENCY, meanSeconds, "mean");
    return meanSeconds < -Criterion.LATENCY.limit()
        ? grade.inconclusive("epochs arrive before their time tags, so a clock is wrong")
        : grade;
  }

  private Grade epochs() {
    EpochsDue due = report.epochsDue();
    if (Double.isNaN(due.intervalSeconds())) {
      return Grade.unknown(Criterion.EPOCHS, "one epoch gives no interval");
    }
    long delivered = report.epochs() - report.tally().count(Tally.Count.FROZEN_EPOCHS);
    String basis = Text.count(delivered) + " of " + Text.count(due.total());
    return new Grade(Criterion.EPOCHS, 100.0 * delivered / due.total(), basis)
        .within(due.exceedsOwn() ? ", by " + report.origin().claim().sourceText() : "")
        .withRemarks(remarks.onEpochs());
  }

  private Grade completeness() {
    // The epochs that only the claim asks for are taken to hold as much as the others.
    EpochsDue due = report.epochsDue();
    double stretch = (double) due.total() / (double) due.atOwnInterval();
    Grade grade =
        Grade.completeness(
                counts.withExpectedSignals(Math.round(stretch * (double) counts.expectedSignals())))
            .within(above(report.settings().elevationMaskDegrees()));

    List<GnssSystem> observed = report.observedSystems();
    List<GnssSystem> placed =
        observed.stream().filter(system -> cover.shareUnchecked(List.of(system)) < 1).toList();
    String unchecked =
        Remarks.percent(cover.shareUnchecked(observed))
            + " of the observations have no orbit"
            + (cover.shareWithoutOrbit(observed) < cover.shareUnchecked(observed) / 2
                ? " of a healthy satellite"
                : "");
    // A capture's wait for its first orbits shortens the check, but hides no part of the sky.
    double waiting = report.origin().stream() == null ? 0 : cover.shareAwaitingOrbit(placed);
    if (cover.shareUnchecked(placed) - waiting > MOST_WITHOUT_ORBIT
        && !failsWhateverTheRest(placed, grade)) {
      return grade.inconclusive(unchecked);
    }
    if (cover.shareUnchecked(grade.failed() ? placed : observed) > MOST_LEFT_OUT) {
      return grade.inconclusive(unchecked);
    }
    double unusable =
        (double) report.origin().unusableValues()
            / (double) report.count(SystemTally.Count.OBSERVATIONS);
    if (!grade.failed() && unusable > MOST_UNUSABLE) {
      return grade.inconclusive("whole columns could not be used; see the notes");
    }
    return grade
        .within(placed.size() < observed.size() ? ", of " + Remarks.names(placed) + " only" : "")
        .withRemarks(grade.failed() ? remarks.onCompleteness() : List.of());
  }

  /** Whether the limit would be missed even if all that had no orbit were complete. */
  private boolean failsWhateverTheRest(List<GnssSystem> placed, Grade grade) {
    double checkedShare = 1 - cover.shareUnchecked(placed);
    return checkedShare > MOST_LEFT_OUT
        && grade.failed()
        && !Criterion.COMPLETENESS.isMetBy(100 - checkedShare * (100 - grade.measured()));
  }

  private Grade slips() {
    Grade grade = Grade.slips(counts).within(" of " + Remarks.names(graded()) + aboveGradedMask());
    boolean dual =
        graded().stream()
            .map(report.tally()::system)
            .anyMatch(
                system ->
                    system.count(SystemTally.Count.SINGLE_BAND_PHASES)
                        < system.count(SystemTally.Count.OBSERVATIONS));
    if (!grade.failed() && !dual && isMaskEstimated() && report.intervalSeconds() >= SLOW_SECONDS) {
      return grade.inconclusive(
          "one band at this interval hides small slips without navigation data");
    }
    return grade.withRemarks(grade.failed() ? remarks.onSlips() : List.of());
  }

  private Grade multipath() {
    Grade grade = Grade.multipath(counts).within(aboveGradedMask());
    return grade.withRemarks(grade.failed() ? remarks.onMultipath() : List.of());
  }

  private Grade position() {
    DeclaredPositions declared = report.scrutiny().declared();
    PositionVerdict verdict = declared.worst();
    String cause = verdict != null && verdict.isRight() ? null : declared.tags().cause();
    if (cause != null && (!declared.hadFix() || verdict != null)) {
      return failed(cause);
    }
    Problem lasting = verdict != null && verdict.isWrong() ? null : lastingPositionProblem();
    if (lasting != null) {
      return failed(lasting.text());
    }
    if (!declared.hadFix()) {
      return declared.tags().trials() >= TRIALS_TO_FAIL
          ? failed("the codes fit no position: the time tags, the types or the orbits are wrong")
          : Grade.unknown(Criterion.POSITION, "needs navigation data and codes of five satellites");
    }
    if (verdict == null) {
      return Grade.unknown(Criterion.POSITION, "no position is declared");
    }
    if (!verdict.isWrong() && !verdict.isRight()) {
      return Grade.unknown(
          Criterion.POSITION, "the fixes scatter too widely, as those of a moving antenna do");
    }
    return new Grade(
        Criterion.POSITION,
        verdict.isWrong() ? Outcome.FAIL : Outcome.PASS,
        verdict.distanceMeters(),
        verdict.toleranceMeters(),
        "from the declared position to the measured one",
        List.of());
  }

  /** A stream's position may also have a rival, be impossible or stop coming. */
  private @Nullable Problem lastingPositionProblem() {
    GpsTime last = report.tally().last();
    double longSeconds = LASTING_SHARE * last.secondsSince(report.firstTime());
    return Episode.of(report).stream()
        .filter(episode -> episode.problem().cause() == Cause.WRONG_POSITION)
        .filter(episode -> episode.span().seconds() >= longSeconds)
        .map(Episode::problem)
        .findFirst()
        .orElse(null);
  }

  private static Grade failed(String why) {
    return new Grade(Criterion.POSITION, Outcome.FAIL, Double.NaN, Double.NaN, why, List.of());
  }

  private List<GnssSystem> graded() {
    return GradeCounts.gradedSystems(report.tally());
  }

  private boolean isMaskEstimated() {
    return cover.shareWithoutOrbit(graded()) > MOST_WITHOUT_ORBIT;
  }

  private String aboveGradedMask() {
    return above(report.gradedMaskDegrees())
        + (isMaskEstimated() ? " (estimated from the ranges)" : "");
  }

  private static String above(double degrees) {
    return " above " + Text.brief(degrees) + "°";
  }
}
