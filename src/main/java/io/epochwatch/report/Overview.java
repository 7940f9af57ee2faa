package io.epochwatch.report;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds the table that compares the stations of one run, with a row of grades for each. The
 * stations that fail most grades come first.
 */
public final class Overview {
  private static final List<Grade.Criterion> SHOWN =
      List.of(
          Grade.Criterion.EPOCHS,
          Grade.Criterion.COMPLETENESS,
          Grade.Criterion.SLIPS,
          Grade.Criterion.MULTIPATH,
          Grade.Criterion.POSITION);

  private static final String ROVER_HEADING = "Rover %";

  private record Row(int number, String station, List<Table.Cell> cells) {
    long failures() {
      return cells.stream().filter(Table.Cell::beyondLimit).count();
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private final List<GpsTime> times = new ArrayList<>();
  private final List<String> headings =
      new ArrayList<>(
          List.of(
              "Station",
              "From",
              "Epochs %",
              "Complete %",
              "Slips per 1,000",
              "Multipath m",
              "Position"));

  public void add(StationReport report) {
    times.add(report.firstTime());
    times.add(report.tally().last());
    List<Table.Cell> cells = new ArrayList<>();
    cells.add(Table.Cell.of(report.station() + (report.source().isPartial() ? " (partial)" : "")));
    cells.add(Table.Cell.of(Text.time(report.firstTime()).substring(0, 16)));
    for (Grade grade : Grades.of(report)) {
      if (SHOWN.contains(grade.criterion())) {
        cells.add(new Table.Cell(text(grade), grade.failed()));
      }
    }
    // Only RTCM has this grade, so its column appears with the first such report.
    if (report.diagnostics().rover().isStream() && !headings.contains(ROVER_HEADING)) {
      headings.add(ROVER_HEADING);
      rows.forEach(row -> row.cells.add(Table.Cell.of(Text.NONE)));
    }
    if (headings.contains(ROVER_HEADING)) {
      Grade rover = Grades.of(report, Grade.Criterion.ROVER);
      cells.add(new Table.Cell(text(rover), rover.failed()));
    }
    rows.add(new Row(rows.size() + 1, report.station(), cells));
  }

  /** Adds a column after the last row has been added, unless no station has this grade. */
  public void addCoordinates(CoordinateReports coordinates) {
    if (rows.stream()
        .map(row -> coordinates.of(row.station))
        .anyMatch(report -> report != null && report.isGraded())) {
      headings.add("Coordinates m");
      for (Row row : rows) {
        CoordinateReport report = coordinates.of(row.station);
        Grade grade = report == null ? CoordinateReport.ALONE : report.grade();
        row.cells.add(new Table.Cell(text(grade), grade.failed()));
      }
    }
  }

  /** Positions are off by metres or by kilometres, and may fail with no figure. */
  private static String text(Grade grade) {
    if (grade.failed() && Double.isNaN(grade.measured())) {
      return grade.verdict();
    }
    return grade.criterion() == Grade.Criterion.POSITION
        ? grade.measuredText()
        : grade.figureText();
  }

  /** From the first epoch of any station to the last. */
  public String spanText() {
    return Text.time(Collections.min(times))
        + " to "
        + Text.time(Collections.max(times))
        + " GPS time";
  }

  public int size() {
    return rows.size();
  }

  public Table table() {
    return new Table(
        "All " + Text.count(rows.size(), "report") + ", worst first",
        2,
        headings,
        worstFirst().map(Row::cells).toList());
  }

  /** For each row of the table, its report's place in the order of adding, from 1. */
  public List<Integer> numbers() {
    return worstFirst().map(Row::number).toList();
  }

  private Stream<Row> worstFirst() {
    return rows.stream().sorted(Comparator.comparingLong(Row::failures).reversed());
  }
}
