package io.epochwatch.report.html;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.sky.Quality;
import io.epochwatch.report.sky.SkyStatistics;
import io.epochwatch.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Draws multipath or C/N0 against elevation in the HTML report. Each system gets a chart with a
 * line for each signal, and all charts share one scale.
 */
final class ElevationCharts {
  private static final double WIDTH = 340;
  private static final double HEIGHT = 210;

  /** One wild signal must not flatten every chart, so the scale leaves out the top twentieth. */
  private static final double SHARE_ON_SCALE = 0.95;

  private final Markup html;
  private final StationReport report;
  private final ToDoubleFunction<Quality> measure;

  ElevationCharts(Markup html, StationReport report, ToDoubleFunction<Quality> measure) {
    this.html = html;
    this.report = report;
    this.measure = measure;
  }

  /** Writes nothing without values. {@code limit} is drawn as a dashed line unless it is NaN. */
  void write(String title, double limit) {
    double[] values =
        report.tally().systems().stream()
            .flatMap(system -> report.tally().system(system).signals().stream())
            .flatMap(signal -> report.sky().rings(signal).stream())
            .mapToDouble(ring -> measure.applyAsDouble(ring.quality()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (values.length == 0) {
      return;
    }
    double top = values[(int) Math.round(SHARE_ON_SCALE * (values.length - 1))];
    Axis up =
        Double.isNaN(limit)
            ? Axis.covering(values[0], values[values.length - 1], HEIGHT - 22, 8)
            : Axis.covering(0, Math.max(top, 2 * limit), HEIGHT - 22, 8);
    html.element("h2", title).open("div", "class", "grid three");
    for (GnssSystem system : report.tally().systems()) {
      chart(system, up, limit);
    }
    html.close("div");
  }

  private void chart(GnssSystem system, Axis up, double limit) {
    Axis across = new Axis(0, 90, 15, 34, WIDTH - 12, degrees -> Text.brief(degrees) + "°");
    Map<String, String> paths = new LinkedHashMap<>();
    for (Signal signal : report.tally().system(system).signals()) {
      String path = line(signal, across, up);
      if (!path.isEmpty()) {
        boolean cut =
            report.sky().rings(signal).stream()
                .anyMatch(ring -> measure.applyAsDouble(ring.quality()) > up.to());
        paths.put(signal.code() + (cut ? " (off scale)" : ""), path);
      }
    }
    if (paths.isEmpty()) {
      return;
    }
    html.open("figure")
        .element("figcaption", system.displayName())
        .svg(WIDTH, HEIGHT, system.displayName() + " against elevation");
    across.frame(html, up);
    if (!Double.isNaN(limit)) {
      html.path(
          "IGS limit",
          "limit",
          Markup.level(across.fromPixel(), across.toPixel(), up.pixel(limit)));
    }
    Map<String, String> colours = new LinkedHashMap<>();
    paths.forEach(
        (code, path) -> {
          String colour = Palette.nth(colours.size());
          colours.put(code, colour);
          html.stroke(code, "line", colour, path);
        });
    html.close("svg");
    Palette.legend(html, colours);
    html.close("figure");
  }

  private String line(Signal signal, Axis across, Axis up) {
    StringBuilder path = new StringBuilder();
    for (SkyStatistics.Ring ring : report.sky().rings(signal)) {
      double value = measure.applyAsDouble(ring.quality());
      if (Double.isFinite(value)) {
        String point =
            Markup.point(
                across.pixel(ring.elevationDegrees() + SkyStatistics.ELEVATION_STEP_DEGREES / 2.0),
                up.pixel(value));
        path.append(path.isEmpty() ? "M" + point + "h0" : "L" + point);
      }
    }
    return path.toString();
  }
}
