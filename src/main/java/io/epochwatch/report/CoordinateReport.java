package io.epochwatch.report;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.network.baseline.CoordinateSolution.Measured;
import io.epochwatch.network.baseline.CoordinateText;
import io.epochwatch.network.baseline.Outcome;
import io.epochwatch.report.ReportText.Line;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The part of a station's report about its coordinates, as measured from baselines to its
 * neighbours: the last measured position, its grade, and the offsets from the stated position over
 * time.
 */
public final class CoordinateReport {
  /** The offset of one solution, in metres. */
  public record Point(GpsTime time, Enu offset, Enu sigma, Enu tolerance) {}

  /** The grade of a station that was checked by itself. */
  public static final Grade ALONE =
      Grade.unknown(Grade.Criterion.COORDINATES, "needs the data of a neighbour");

  private static final Set<Outcome> NOTHING_TO_COMPARE =
      Set.of(Outcome.NO_NEIGHBOUR, Outcome.NO_ORBITS, Outcome.ONE_BAND);

  private final List<Point> series = new ArrayList<>();
  private CoordinateSolution solution;

  CoordinateReport(CoordinateSolution first) {
    solution = first;
  }

  /** A result is kept if the station's files go on after its neighbours' or after the orbits. */
  void add(CoordinateSolution next) {
    Measured measured = next.measured();
    boolean hasResult = solution.measured() != null || !solution.baselines().isEmpty();
    if (!hasResult || !NOTHING_TO_COMPARE.contains(next.outcome())) {
      solution = next;
    }
    Enu offset = measured == null ? null : measured.offset();
    if (measured != null && offset != null) {
      series.add(new Point(next.time(), offset, measured.sigma(), measured.tolerance()));
    }
  }

  public CoordinateSolution solution() {
    return solution;
  }

  public List<Point> series() {
    return series;
  }

  /**
   * Whether the outputs list the grade: the station has a neighbour, and an expected or broadcast
   * position.
   */
  public boolean isGraded() {
    return solution.stated().isExact() && solution.outcome() != Outcome.NO_NEIGHBOUR;
  }

  /** Its figure is the length of the offset, and its limit the tolerance in that direction. */
  public Grade grade() {
    Grade.Outcome outcome =
        switch (solution.verdict()) {
          case PASS -> Grade.Outcome.PASS;
          case FAIL -> Grade.Outcome.FAIL;
          case UNKNOWN -> Grade.Outcome.UNKNOWN;
        };
    Measured measured = solution.measured();
    Enu offset = measured == null ? null : measured.offset();
    if (measured == null || offset == null || outcome == Grade.Outcome.UNKNOWN) {
      return Grade.unknown(Grade.Criterion.COORDINATES, solution.text());
    }
    return new Grade(
        Grade.Criterion.COORDINATES,
        outcome,
        offset.length(),
        measured.toleranceAlongOffsetMeters(),
        "from the " + solution.stated().key() + " position to the one that the neighbours measure",
        outcome == Grade.Outcome.FAIL ? List.of(solution.text()) : List.of());
  }

  /** The lines of the section "Coordinates". */
  public List<Line> lines() {
    List<Line> lines = new ArrayList<>(List.of(new Line("Result", solution.text())));
    Measured measured = solution.measured();
    if (measured != null) {
      Enu offset = measured.offset();
      if (offset != null) {
        lines.add(new Line("Offset", enu(offset) + ", measured minus " + solution.stated().key()));
      }
      lines.add(
          new Line(
              "Accuracy",
              enu(measured.sigma())
                  + ", one sigma, from "
                  + hours(measured.hours())
                  + " of carrier phase"));
      boolean apart = !measured.marker().equals(measured.referencePoint());
      if (apart) {
        addPosition(lines, "Marker", measured.marker(), "");
      }
      addPosition(
          lines,
          "Antenna",
          measured.referencePoint(),
          " (the reference point, as RTCM broadcasts it)");
    }
    String label = "Baselines";
    for (BaselineVector baseline : solution.baselines()) {
      String other = baseline.from().equals(solution.station()) ? baseline.to() : baseline.from();
      lines.add(
          new Line(
              label,
              other
                  + ", "
                  + Text.fixed(baseline.vector().length(), 3)
                  + " m, "
                  + hours(baseline.hours())));
      label = "";
    }
    return lines;
  }

  private static void addPosition(List<Line> lines, String label, Vector3 position, String note) {
    lines.add(new Line(label, CoordinateText.geodetic(position)));
    lines.add(
        new Line(
            "",
            "X "
                + Text.fixed(position.x(), 3)
                + ", Y "
                + Text.fixed(position.y(), 3)
                + ", Z "
                + Text.fixed(position.z(), 3)
                + " m"
                + note));
  }

  private static String enu(Enu meters) {
    return "east "
        + Text.fixed(meters.east(), 3)
        + ", north "
        + Text.fixed(meters.north(), 3)
        + ", up "
        + Text.fixed(meters.up(), 3)
        + " m";
  }

  private static String hours(double hours) {
    return Text.duration(Math.rint(hours * 3600));
  }
}
