package io.epochwatch.serve.api;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.serve.coordinates.Coordinates;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code /api/v1/stations/NAME/coordinates}: the station's latest measured position
 * and verdict as they were published, and the time series of its offsets as lists of equal length.
 * docs/reference/api.md describes the fields.
 */
record CoordinateAnswer(
    String station,
    boolean outdated,
    @JsonRawValue @Nullable String latest,
    List<Long> unixSeconds,
    List<String> verdicts,
    Axes offsetMeters,
    Axes sigmaMeters) {

  /** One list for each axis, with null where a solution has no such figure. */
  record Axes(
      List<@Nullable BigDecimal> east,
      List<@Nullable BigDecimal> north,
      List<@Nullable BigDecimal> up) {
    static Axes of(List<SeriesPoint> points, Function<SeriesPoint, @Nullable Enu> figure) {
      return new Axes(
          values(points, figure, Enu::east),
          values(points, figure, Enu::north),
          values(points, figure, Enu::up));
    }

    private static List<@Nullable BigDecimal> values(
        List<SeriesPoint> points,
        Function<SeriesPoint, @Nullable Enu> figure,
        ToDoubleFunction<Enu> axis) {
      List<@Nullable BigDecimal> values = new ArrayList<>();
      for (SeriesPoint point : points) {
        Enu meters = figure.apply(point);
        values.add(meters == null ? null : Answers.rounded(axis.applyAsDouble(meters), 4));
      }
      return values;
    }
  }

  static CoordinateAnswer of(StationStatus status, Coordinates coordinates) {
    Coordinates.Latest latest = coordinates.latest(status);
    List<SeriesPoint> points = coordinates.points(status.station());
    return new CoordinateAnswer(
        status.station(),
        latest != null && latest.outdated(),
        latest == null ? null : latest.solution().json(),
        points.stream()
            .map(point -> LeapSeconds.BUILT_IN.toUtc(point.time()).getEpochSecond())
            .toList(),
        points.stream().map(point -> point.verdict().key()).toList(),
        Axes.of(points, SeriesPoint::offset),
        Axes.of(points, SeriesPoint::sigma));
  }
}
