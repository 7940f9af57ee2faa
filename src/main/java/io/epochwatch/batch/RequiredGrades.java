package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.output.Terminal;
import io.epochwatch.report.CoordinateReport;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Grades;
import io.epochwatch.report.StationReport;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The grades that a station must not fail for {@code check} or {@code report} to exit with status
 * 0.
 *
 * @param all whether every grade of the report is required ({@code --strict})
 * @param named the grades of {@code --fail-on}
 * @param known whether a required grade that is unknown counts as failed ({@code
 *     --fail-on-unknown})
 */
public record RequiredGrades(boolean all, List<Grade.Criterion> named, boolean known) {
  public RequiredGrades {
    if (known && !all && named.isEmpty()) {
      throw new BadInputException("--fail-on-unknown has no effect without --strict or --fail-on");
    }
  }

  /**
   * Prints a line for each required grade that did not pass, and returns whether the requirements
   * are met.
   */
  boolean areMetBy(StationReport report, PrintWriter err) {
    Set<Grade> required = new LinkedHashSet<>(all ? Grades.of(report) : List.of());
    // A check that passed before this grade existed must not fail because it is unknown.
    required.removeIf(grade -> grade.criterion() == Grade.Criterion.ROVER && !grade.isKnown());
    named.stream()
        .filter(criterion -> criterion != Grade.Criterion.COORDINATES)
        .forEach(criterion -> required.add(Grades.of(report, criterion)));
    return areMet(report.station(), required, err);
  }

  /**
   * The same for the grade of the coordinates, which is known last. They are null for a single
   * station.
   */
  boolean areMetBy(String station, @Nullable CoordinateReport coordinates, PrintWriter err) {
    boolean required =
        named.contains(Grade.Criterion.COORDINATES)
            || (all && coordinates != null && coordinates.isGraded());
    return !required
        || areMet(
            station,
            Set.of(coordinates == null ? CoordinateReport.ALONE : coordinates.grade()),
            err);
  }

  private boolean areMet(String station, Set<Grade> required, PrintWriter err) {
    boolean met = true;
    for (Grade grade : required) {
      String unknown =
          station + ": " + grade.criterion().title() + " could not be graded: " + grade.basis();
      if (grade.failed() || (known && !grade.isKnown())) {
        Terminal.complain(err, grade.failed() ? station + ": " + grade.failureText() : unknown);
        met = false;
      } else if (!grade.isKnown()) {
        Terminal.warn(err, unknown);
      }
    }
    return met;
  }
}
