package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.TecRates;
import io.epochwatch.qc.tally.Mean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects a station's ROTI (rate of TEC index, a measure of ionospheric activity) for its report:
 * the mean, the peak, the disturbed time and a series for the chart. When the series grows too
 * long, its step is doubled and the higher value of each pair is kept.
 */
public final class RotiSeries implements Consumer<CheckedEpoch> {
  /** More than a chart has pixels. */
  private static final int MOST_POINTS = 2048;

  private static final double SAMPLE_SECONDS = 30;

  /** The highest ROTI in one step of the series. */
  public record Point(GpsTime time, double tecuPerMinute) {}

  private final List<Point> points = new ArrayList<>();
  private final Mean mean = new Mean();
  private @Nullable TecRates last;
  private @Nullable Point peak;
  private double stepSeconds = SAMPLE_SECONDS;
  private double disturbedSeconds;

  @Override
  @SuppressWarnings("ReferenceEquality") // The rates are one object until they are renewed.
  public void accept(CheckedEpoch checked) {
    TecRates rates = checked.ionosphere();
    if (rates.isDisturbed() && checked.intervalSeconds() > 0) {
      disturbedSeconds += checked.intervalSeconds();
    }
    if (rates != last && !Double.isNaN(rates.rotiTecuPerMinute())) {
      Point point = new Point(checked.epoch().time(), rates.rotiTecuPerMinute());
      mean.add(point.tecuPerMinute());
      peak = peak == null ? point : higher(peak, point);
      add(point);
      if (points.size() > MOST_POINTS) {
        List<Point> finer = List.copyOf(points);
        points.clear();
        stepSeconds *= 2;
        finer.forEach(this::add);
      }
    }
    last = rates;
  }

  /** In the order of the data, one for each {@link #stepSeconds()} in which ROTI was known. */
  public List<Point> points() {
    return points;
  }

  public double stepSeconds() {
    return stepSeconds;
  }

  /** Null if ROTI was never known. */
  public @Nullable Point peak() {
    return peak;
  }

  public double meanTecuPerMinute() {
    return mean.value();
  }

  public double disturbedSeconds() {
    return disturbedSeconds;
  }

  private void add(Point point) {
    int end = points.size() - 1;
    if (end >= 0 && stepIndex(points.get(end)) == stepIndex(point)) {
      points.set(end, higher(points.get(end), point));
    } else {
      points.add(point);
    }
  }

  private long stepIndex(Point point) {
    return point.time().halfMinute() / Math.round(stepSeconds / SAMPLE_SECONDS);
  }

  private static Point higher(Point one, Point other) {
    return other.tecuPerMinute() > one.tecuPerMinute() ? other : one;
  }
}
