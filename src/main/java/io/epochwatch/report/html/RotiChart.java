package io.epochwatch.report.html;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.ionosphere.RotiEstimator;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.diagnosis.RotiSeries;

/**
 * Draws the ionosphere's activity (ROTI, the rate of TEC index) over time in the HTML report. A
 * dashed line marks the level from which the ionosphere counts as disturbed.
 */
final class RotiChart {
  private static final double WIDTH = 1100;
  private static final double HEIGHT = 200;
  private static final String TITLE = "Ionosphere: ROTI over GPS time, TECU/min";

  /** The line is broken where ROTI is unknown for more steps than this. */
  private static final double LONGEST_BRIDGE_STEPS = 3;

  private RotiChart() {}

  /** Writes nothing without values. */
  static void write(Markup html, StationReport report) {
    RotiSeries series = report.diagnostics().roti();
    RotiSeries.Point peak = series.peak();
    if (peak == null) {
      return;
    }
    double limit = RotiEstimator.DISTURBED_TECU_PER_MINUTE;
    Axis across = Axis.ofTime(report.firstTime(), report.tally().last(), 12, 44, WIDTH - 20);
    Axis up = Axis.covering(0, Math.max(peak.tecuPerMinute(), 1.2 * limit), HEIGHT - 22, 8);
    html.element("h2", TITLE).open("figure").svg(WIDTH, HEIGHT, TITLE);
    across.frame(html, up);
    html.path(
        "Disturbed from here",
        "limit",
        Markup.level(across.fromPixel(), across.toPixel(), up.pixel(limit)));
    StringBuilder path = new StringBuilder();
    GpsTime before = null;
    for (RotiSeries.Point point : series.points()) {
      String place =
          Markup.point(across.pixel(Axis.seconds(point.time())), up.pixel(point.tecuPerMinute()));
      boolean joined =
          before != null
              && Math.abs(point.time().secondsSince(before))
                  <= LONGEST_BRIDGE_STEPS * series.stepSeconds();
      path.append(joined ? "L" + place : "M" + place + "h0");
      before = point.time();
    }
    html.stroke("ROTI", "line", Palette.nth(0), path.toString());
    html.close("svg").close("figure");
  }
}
