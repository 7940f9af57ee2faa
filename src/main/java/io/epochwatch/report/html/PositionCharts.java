package io.epochwatch.report.html;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.report.Positions;
import io.epochwatch.report.StationReport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Draws two charts of a station's code positions in the HTML report: north against east, and height
 * over time. Both show offsets from the declared position, or from the mean if none is declared.
 */
final class PositionCharts {
  private static final double HEIGHT = 340;

  /**
   * The axes cover this share of the fixes, so that a few outliers do not squeeze the rest into a
   * dot.
   */
  private static final double SHARE_ON_SCALE = 0.98;

  private final Markup html;
  private final StationReport report;
  private final LocalFrame horizon;
  private final Map<String, String> colours = new LinkedHashMap<>();

  PositionCharts(Markup html, StationReport report, Vector3 reference) {
    this.html = html;
    this.report = report;
    this.horizon = new LocalFrame(reference);
    for (String name : report.positions().series().keySet()) {
      GnssSystem system = GnssSystem.named(name);
      colours.put(name, system == null ? "#111827" : Palette.of(system));
    }
  }

  void write() {
    html.open("div", "class", "grid lopsided");
    double reach = reach(offset -> Math.max(Math.abs(offset.east()), Math.abs(offset.north())));
    Axis east = Axis.covering(-reach, reach, 44, HEIGHT + 14);
    chart(
        "North against east, m",
        HEIGHT + 30,
        east,
        Axis.covering(-reach, reach, HEIGHT - 22, 8),
        fix -> offset(fix).east(),
        Enu::north);
    reach = reach(offset -> Math.abs(offset.up()));
    GpsTime first = report.firstTime();
    Axis time = Axis.ofTime(first, report.tally().last(), 8, 44, 2 * HEIGHT + 40);
    chart(
        "Height over GPS time, m",
        2 * HEIGHT + 60,
        time,
        Axis.covering(-reach, reach, HEIGHT - 22, 8),
        fix -> Axis.seconds(fix.time()),
        Enu::up);
    html.close("div");
    Palette.legend(html, colours);
  }

  private void chart(
      String title,
      double width,
      Axis across,
      Axis up,
      ToDoubleFunction<Fix> x,
      ToDoubleFunction<Enu> y) {
    html.open("figure").element("figcaption", title).svg(width, HEIGHT, title);
    across.frame(html, up);
    List<Map.Entry<String, Positions.Series>> series =
        new ArrayList<>(report.positions().series().entrySet());
    // The all-system series comes first and is drawn last, on top.
    Collections.reverse(series);
    for (Map.Entry<String, Positions.Series> entry : series) {
      StringBuilder dots = new StringBuilder();
      for (Fix fix : entry.getValue().sample()) {
        dots.append('M')
            .append(
                Markup.point(
                    across.pixel(x.applyAsDouble(fix)), up.pixel(y.applyAsDouble(offset(fix)))))
            .append("h0");
      }
      html.stroke(
          entry.getKey(), "dots", colours.getOrDefault(entry.getKey(), ""), dots.toString());
    }
    html.close("svg").close("figure");
  }

  /** The distance within which nearly all fixes lie. */
  private double reach(ToDoubleFunction<Enu> distance) {
    double[] distances =
        report.positions().series().values().stream()
            .flatMap(series -> series.sample().stream())
            .map(this::offset)
            .mapToDouble(distance)
            .sorted()
            .toArray();
    return Math.max(1, distances[(int) (SHARE_ON_SCALE * (distances.length - 1))]);
  }

  private Enu offset(Fix fix) {
    return horizon.toEnu(fix.position().minus(horizon.origin()));
  }
}
