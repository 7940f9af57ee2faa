package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.Terminal;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Grades;
import io.epochwatch.report.StationReport;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The grades that decide the exit status.
 *
 * @param all every grade that the report has, as with {@code --strict}
 * @param known a demanded grade that is unknown counts as failed
 */
public record RequiredGrades(boolean all, List<Grade.Criterion> named, boolean known) {
  public RequiredGrades {
    if (known && !all && named.isEmpty()) {
      throw new BadInputException("--fail-on-unknown has no effect without --strict or --fail-on");
    }
  }

  /** Tells of each demanded grade that is no pass, and returns whether the demands are met. */
  boolean areMetBy(StationReport report, PrintWriter err) {
    Set<Grade> demanded = new LinkedHashSet<>(all ? Grades.of(report) : List.of());
    named.forEach(criterion -> demanded.add(Grades.of(report, criterion)));
    boolean met = true;
    for (Grade grade : demanded) {
      String unknown =
          report.station()
              + ": "
              + grade.criterion().title()
              + " could not be graded: "
              + grade.basis();
      if (grade.failed() || (known && !grade.isKnown())) {
        Terminal.complain(
            err, grade.failed() ? report.station() + ": " + grade.failureText() : unknown);
        met = false;
      } else if (!grade.isKnown()) {
        Terminal.warn(err, unknown);
      }
    }
    return met;
  }
}
