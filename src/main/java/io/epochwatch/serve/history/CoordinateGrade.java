package io.epochwatch.serve.history;

import io.epochwatch.gnss.Enu;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import java.util.List;

/**
 * The verdict on a station's stated coordinates over a span of its history. It fails if any
 * comparison with the neighbours in that span failed, and passes if nearly every hour has one that
 * passed.
 *
 * @param offsetMeters the length of the offset in the last solution with that verdict, or NaN
 */
public record CoordinateGrade(Verdict verdict, double offsetMeters) {
  static final CoordinateGrade UNMEASURED = new CoordinateGrade(Verdict.UNKNOWN, Double.NaN);

  /** Grades the part of a station's series that lies in the span. */
  static CoordinateGrade of(HistorySpan span, List<SeriesPoint> series) {
    List<SeriesPoint> points =
        series.stream()
            .filter(
                point -> point.second() >= span.fromSecond() && point.second() < span.toSecond())
            .toList();
    List<SeriesPoint> failed = having(Verdict.FAIL, points);
    if (!failed.isEmpty()) {
      return new CoordinateGrade(Verdict.FAIL, lastOffsetMeters(failed));
    }
    List<SeriesPoint> passed = having(Verdict.PASS, points);
    boolean covered = passed.size() * 3600.0 >= HistoryTotals.SHARE_TO_PASS * span.seconds();
    return covered && !passed.isEmpty()
        ? new CoordinateGrade(Verdict.PASS, lastOffsetMeters(passed))
        : new CoordinateGrade(Verdict.UNKNOWN, lastOffsetMeters(points));
  }

  /** False if no offset was measured, as at a station without a neighbour. */
  public boolean applies() {
    return verdict != Verdict.UNKNOWN || !Double.isNaN(offsetMeters);
  }

  private static List<SeriesPoint> having(Verdict verdict, List<SeriesPoint> points) {
    return points.stream().filter(point -> point.verdict() == verdict).toList();
  }

  private static double lastOffsetMeters(List<SeriesPoint> points) {
    Enu offset = points.isEmpty() ? null : points.get(points.size() - 1).offset();
    return offset == null ? Double.NaN : offset.length();
  }
}
