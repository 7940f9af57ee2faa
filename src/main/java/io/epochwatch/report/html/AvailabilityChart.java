package io.epochwatch.report.html;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.report.Episode;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.sky.Availability;
import java.util.List;
import java.util.function.Predicate;

/**
 * Draws the chart "Satellite availability" of the HTML report. Each satellite has a row that shows
 * when it was tracked, on one band or more, and when it slipped. Two rows at the top show the
 * station's gaps and health problems.
 */
final class AvailabilityChart {
  private static final double WIDTH = 1040;
  private static final double LEFT = 44;
  private static final double RIGHT = WIDTH - 20;
  private static final double ROW = 9;
  private static final double TOP = 34;

  private final Markup html;
  private final StationReport report;
  private final Availability availability;
  private final GpsTime start;
  private final Axis time;

  AvailabilityChart(Markup html, StationReport report, GpsTime start) {
    this.html = html;
    this.report = report;
    this.availability = report.availability();
    this.start = start;
    this.time =
        Axis.ofTime(
            start,
            start.plusSeconds(availability.binCount() * availability.binSeconds()),
            12,
            LEFT,
            RIGHT);
  }

  void write() {
    List<Satellite> satellites = availability.satellites();
    double bottom = TOP + ROW * satellites.size() + 2;
    html.open("figure", "class", "wide")
        .svg(WIDTH, bottom + 20, "Satellite availability over time");
    time.drawAcross(html, 0, bottom);
    gaps();
    health();
    for (int row = 0; row < satellites.size(); row++) {
      satellite(satellites.get(row), TOP + ROW * row);
    }
    html.close("svg");
    html.element(
        "p",
        "GPS time. Full colour: phase on two bands or more. Pale: one band. Black tick: cycle slip."
            + " Gaps: no data from the station. Health: worse than its own normal.",
        "class",
        "legend");
    html.close("figure");
  }

  private void gaps() {
    nameRow("Gaps", 11.0);
    StringBuilder path = new StringBuilder();
    for (Gap gap : report.findings(Gap.class)) {
      double end = Axis.seconds(gap.time());
      double from = time.pixel(end - gap.seconds() + report.intervalSeconds());
      path.append(bar(from, Math.max(from + 0.4, time.pixel(end)), 2, 12));
    }
    html.fill("", Palette.ALERT, path.toString());
  }

  private void health() {
    nameRow("Health", 25.0);
    for (Episode episode : Episode.of(report)) {
      double from = time.pixel(Axis.seconds(episode.span().first()));
      double to = Math.max(from + 1, time.pixel(Axis.seconds(episode.span().last())));
      html.path(episode.problem().text(), "episode", bar(from, to, 16, 12));
    }
  }

  private void satellite(Satellite satellite, double top) {
    nameRow(satellite.toString(), top + ROW - 1.5);
    String colour = Palette.of(satellite.system());
    String seen = runs(satellite, top, bin -> true);
    html.shape("path", satellite + ", one band", "fill", colour, "opacity", "0.3", "d", seen);
    html.fill(
        satellite.toString(),
        colour,
        runs(satellite, top, bin -> 2 * bin.dualBandEpochs() > bin.epochs()));
    html.shape(
        "path", satellite + ", cycle slips", "d", runs(satellite, top, bin -> bin.slips() > 0));
  }

  private void nameRow(String name, double y) {
    html.element("text", name, "class", "small", "text-anchor", "end", "x", LEFT - 5, "y", y);
  }

  /** A bar for each run of bins that pass the test. */
  private String runs(Satellite satellite, double top, Predicate<Availability.Bin> test) {
    StringBuilder path = new StringBuilder();
    int runStart = -1;
    for (int index = 0; index <= availability.binCount(); index++) {
      Availability.Bin bin = availability.find(satellite, index);
      boolean passes = bin != null && test.test(bin);
      if (passes && runStart < 0) {
        runStart = index;
      } else if (!passes && runStart >= 0) {
        path.append(bar(pixel(runStart), pixel(index), top + 1, ROW - 2));
        runStart = -1;
      }
    }
    return path.toString();
  }

  private double pixel(int bin) {
    return time.pixel(Axis.seconds(start) + bin * availability.binSeconds());
  }

  private static String bar(double from, double to, double top, double height) {
    return Markup.level(from, to, top)
        + "v"
        + Markup.number(height)
        + "H"
        + Markup.number(from)
        + "z";
  }
}
