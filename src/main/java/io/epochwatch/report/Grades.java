package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.diagnosis.RoverTime;
import io.epochwatch.text.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Grades one station for its report, on completeness, slips, multipath and the other criteria. It
 * collects the station's measured values into a {@link GradeInput} for the {@link Grader}, which
 * the history shares, and adds to each result the details that only a report shows.
 */
public final class Grades {
  private final StationReport report;
  private final GradeCounts counts;
  private final Grader grader;
  private final Remarks remarks;

  private Grades(StationReport report) {
    this.report = report;
    this.counts = GradeCounts.of(report.tally());
    this.grader = new Grader(input(report, counts));
    this.remarks = new Remarks(report, counts);
  }

  /**
   * Returns all grades in the order of the outputs. Latency is left out unless it was measured, and
   * the grade for rovers unless the data is RTCM. The {@link CoordinateReport} adds the coordinates
   * later.
   */
  public static List<Grade> of(StationReport report) {
    return Stream.of(Criterion.values())
        .filter(each -> each != Criterion.LATENCY || report.latencySeconds().count() > 0)
        .filter(each -> each != Criterion.ROVER || report.diagnostics().rover().isStream())
        .filter(each -> each != Criterion.COORDINATES)
        .map(new Grades(report)::explained)
        .toList();
  }

  /** Returns one grade. The latency of a recording is unknown. */
  public static Grade of(StationReport report, Criterion criterion) {
    return new Grades(report).explained(criterion);
  }

  private static GradeInput input(StationReport report, GradeCounts counts) {
    EpochsDue due = report.epochsDue();
    // Epochs that are due only by the declared span are expected to hold as many signals as others.
    double scale = (double) due.total() / (double) due.atOwnInterval();
    boolean isCapture = report.source().stream() != null;
    List<GnssSystem> withOrbits = counts.bySystem().withOrbits().names();
    return new GradeInput(
        (double) (report.epochs() - report.tally().count(Tally.Count.FROZEN_EPOCHS)),
        Double.isNaN(due.intervalSeconds()) ? Double.NaN : (double) due.total(),
        report.intervalSeconds(),
        counts.withExpectedSignals(Math.round(scale * (double) counts.expectedSignals())),
        report.latencySeconds().value(),
        PositionEvidence.of(report),
        isCapture ? report.diagnostics().coverage().shareAwaitingOrbit(withOrbits) : 0,
        report.source().unusableValues(),
        Set.of());
  }

  private Grade explained(Criterion criterion) {
    Grade grade = criterion == Criterion.ROVER ? RoverGrade.of(report) : grader.grade(criterion);
    if (!grade.isKnown()
        && criterion == Criterion.POSITION
        && report.diagnostics().declared().lacksClocks()) {
      return Grade.unknown(criterion, "the SP3 orbits have no clocks; add a RINEX navigation file");
    }
    if (criterion == Criterion.MULTIPATH) {
      RoverTime rover = report.diagnostics().rover();
      if (!grade.isKnown() && rover.wasSmoothed(counts.bySystem().graded().names())) {
        return Grade.unknown(criterion, "the codes are smoothed, which hides their multipath");
      } else if (grade.failed() && rover.hadDivergence()) {
        return Grade.unknown(
            criterion, "the phases run away from the codes, which is no multipath");
      }
    }
    if (!grade.isKnown()) {
      return grade;
    }
    return switch (criterion) {
      case EPOCHS -> grade.explained(declaredBy(), remarks.onEpochs());
      case COMPLETENESS ->
          grade.explained(
              above(report.settings().elevationMaskDegrees()) + systemsWithOrbits(),
              grade.failed() ? remarks.onCompleteness() : List.of());
      case SLIPS ->
          grade.explained(
              " of " + Remarks.names(counts.bySystem().graded().names()) + aboveGradedMask(),
              grade.failed() ? remarks.onSlips() : List.of());
      case MULTIPATH ->
          grade.explained(aboveGradedMask(), grade.failed() ? remarks.onMultipath() : List.of());
      case POSITION, ROVER, COORDINATES, LATENCY -> grade;
    };
  }

  private String declaredBy() {
    return report.epochsDue().exceedsOwn()
        ? ", by " + report.source().declaredSpan().sourceText()
        : "";
  }

  private String systemsWithOrbits() {
    List<GnssSystem> withOrbits = counts.bySystem().withOrbits().names();
    return withOrbits.size() < counts.bySystem().systems().size()
        ? ", of " + Remarks.names(withOrbits) + " only"
        : "";
  }

  private String aboveGradedMask() {
    return above(report.gradedMaskDegrees())
        + (grader.isMaskEstimated() ? " (estimated from the ranges)" : "");
  }

  private static String above(double degrees) {
    return " above " + Text.brief(degrees) + "°";
  }
}
