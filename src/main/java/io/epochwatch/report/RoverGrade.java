package io.epochwatch.report;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.Grade.Outcome;
import io.epochwatch.report.diagnosis.RoverTime;
import io.epochwatch.station.RoverFault;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * Grades an RTCM stream by the share of its epochs that an RTK rover could use. It also fails if
 * the stream gives no position, or has a lasting health problem that stops or misleads a rover.
 */
final class RoverGrade {
  /** A shorter capture may lack the position only because that is sent now and then. */
  private static final double SECONDS_FOR_POSITION = 60;

  static final Grade NO_STREAM = Grade.unknown(Criterion.ROVER, "needs an RTCM stream");

  private RoverGrade() {}

  static Grade of(StationReport report) {
    RoverTime rover = report.diagnostics().rover();
    if (!rover.isStream()) {
      return NO_STREAM;
    } else if (rover.judgedEpochs() == 0) {
      return Grade.unknown(Criterion.ROVER, "the stream is too short");
    }
    long usable = rover.judgedEpochs() - rover.unusableEpochs();
    Grade grade =
        new Grade(
            Criterion.ROVER,
            100.0 * usable / rover.judgedEpochs(),
            Text.count(usable)
                + " of "
                + Text.count(rover.judgedEpochs(), "epoch")
                + " fit for RTK");
    RoverFault fault = rover.mainFault();
    if (grade.failed() && fault != null) {
      return grade.explained(
          "", List.of((usable == 0 ? "In all of them, " : "In the others, ") + fault.text() + "."));
    }
    double seconds = report.tally().last().secondsSince(report.firstTime());
    for (Episode episode : Episode.of(report)) {
      if (stopsRovers(episode.problem())
          && !Criterion.ROVER.isMetBy(100 * (1 - episode.span().seconds() / seconds))) {
        return failed(episode.problem().text());
      }
    }
    if (rover.hadPosition()) {
      return grade;
    }
    return seconds < SECONDS_FOR_POSITION
        ? Grade.unknown(Criterion.ROVER, "no position (1005 or 1006) came in this short time")
        : failed("the stream gives no position (1005 or 1006)");
  }

  private static boolean stopsRovers(Problem problem) {
    Cause cause = problem.cause();
    return cause == Cause.UNUSABLE_STREAM
        || cause == Cause.MIXED_SOURCES
        || cause == Cause.WRONG_POSITION
        || (cause == Cause.FROZEN && problem.subject().isEmpty());
  }

  private static Grade failed(String why) {
    return new Grade(
        Criterion.ROVER, Outcome.FAIL, Double.NaN, Criterion.ROVER.limit(), why, List.of());
  }
}
