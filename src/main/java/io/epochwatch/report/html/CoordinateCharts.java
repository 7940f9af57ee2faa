package io.epochwatch.report.html;

import io.epochwatch.gnss.Enu;
import io.epochwatch.report.CoordinateReport.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Draws a station's measured minus stated position over time in the HTML report, in one chart each
 * for east, north and up. A band shows one standard deviation, and dashed lines the last solution's
 * tolerance.
 */
final class CoordinateCharts {
  private static final double WIDTH = 360;
  private static final double HEIGHT = 220;
  private static final double CENTIMETERS_PER_METER = 100;

  private final Markup html;
  private final List<Point> series;
  private final Point last;

  private CoordinateCharts(Markup html, List<Point> series) {
    this.html = html;
    this.series = series;
    last = series.get(series.size() - 1);
  }

  /** Writes nothing for fewer than two solutions. */
  static void write(Markup html, List<Point> series) {
    if (series.size() < 2) {
      return;
    }
    CoordinateCharts charts = new CoordinateCharts(html, series);
    html.open("div", "class", "grid three", "style", "margin-top:16px");
    charts.chart("East", Enu::east);
    charts.chart("North", Enu::north);
    charts.chart("Up", Enu::up);
    html.close("div")
        .element(
            "p",
            "Measured minus stated position over GPS time. Each solution uses up to a day of data. The band is one standard deviation, and the dashed lines are the last tolerance.",
            "class",
            "legend");
  }

  private void chart(String name, ToDoubleFunction<Enu> axis) {
    ToDoubleFunction<Enu> centimeters =
        meters -> CENTIMETERS_PER_METER * axis.applyAsDouble(meters);
    double limit = centimeters.applyAsDouble(last.tolerance());
    double low = -limit;
    double high = limit;
    for (Point point : series) {
      // The first solutions are coarse, and would squeeze the rest into a line.
      if (centimeters.applyAsDouble(point.sigma()) < limit) {
        low = Math.min(low, centimeters.applyAsDouble(point.offset()));
        high = Math.max(high, centimeters.applyAsDouble(point.offset()));
      }
    }
    Axis across = Axis.ofTime(series.get(0).time(), last.time(), 5, 44, WIDTH - 20);
    Axis up = Axis.covering(low - limit / 4, high + limit / 4, HEIGHT - 22, 8);
    String title = name + " offset, cm";
    html.open("figure").element("figcaption", title).svg(WIDTH, HEIGHT, title);
    across.frame(html, up);
    List<String> line = new ArrayList<>();
    List<String> upper = new ArrayList<>();
    List<String> lower = new ArrayList<>();
    for (Point point : series) {
      double x = across.pixel(Axis.seconds(point.time()));
      double offset = centimeters.applyAsDouble(point.offset());
      double sigma = centimeters.applyAsDouble(point.sigma());
      line.add(Markup.point(x, up.pixel(offset)));
      upper.add(Markup.point(x, up.pixel(offset + sigma)));
      lower.add(Markup.point(x, up.pixel(offset - sigma)));
    }
    Collections.reverse(lower);
    upper.addAll(lower);
    html.fill("One standard deviation", Palette.nth(0) + "33", "M" + String.join("L", upper) + "Z");
    for (double level : new double[] {-limit, limit}) {
      html.path(
          "Tolerance",
          "limit",
          Markup.level(across.fromPixel(), across.toPixel(), up.pixel(level)));
    }
    html.stroke(title, "line", Palette.nth(0), "M" + String.join("L", line));
    html.close("svg").close("figure");
  }
}
