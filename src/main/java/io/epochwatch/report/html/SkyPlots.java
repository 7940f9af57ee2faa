package io.epochwatch.report.html;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.sky.Availability;
import io.epochwatch.report.sky.Quality;
import io.epochwatch.report.sky.SkyStatistics;
import io.epochwatch.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Draws the four polar sky plots of the HTML report: satellite tracks, cycle slips, multipath and
 * C/N0. North is up, and the zenith is in the middle.
 */
final class SkyPlots {
  private static final double SIZE = 400;
  private static final double CENTRE = SIZE / 2;
  private static final double RADIUS = 178;

  /**
   * In SVG units. A track skips points that are closer than the shortest step, and is broken at the
   * longest.
   */
  private static final double SHORTEST_STEP = 3;

  private static final double LONGEST_STEP = 25;

  private final Markup html;
  private final StationReport report;

  SkyPlots(Markup html, StationReport report) {
    this.html = html;
    this.report = report;
  }

  void write() {
    html.open("div", "class", "grid two");
    tracks();
    slips();
    cells("Multipath on L1, E1, G1 and B1", Quality::multipathMeters, 0, 1, "m", 2);
    cells("C/N0 on L1, E1, G1 and B1", Quality::cn0DbHz, 55, 30, "dB-Hz", 1);
    html.close("div");
  }

  private void tracks() {
    begin("Satellite tracks");
    Map<String, String> colours = new LinkedHashMap<>();
    for (Satellite satellite : report.availability().satellites()) {
      String path = track(satellite);
      if (!path.isEmpty()) {
        colours.put(satellite.system().displayName(), Palette.of(satellite.system()));
        html.stroke(satellite.toString(), "track", Palette.of(satellite.system()), path);
      }
    }
    grid();
    Palette.legend(html, colours);
    html.close("figure");
  }

  private String track(Satellite satellite) {
    StringBuilder path = new StringBuilder();
    double lastX = Double.NaN;
    double lastY = Double.NaN;
    for (int index = 0; index < report.availability().binCount(); index++) {
      Availability.Bin bin = report.availability().find(satellite, index);
      if (bin == null || !(bin.elevationDegrees() >= 0)) {
        lastX = Double.NaN;
        continue;
      }
      double x = x(bin.azimuthDegrees(), bin.elevationDegrees());
      double y = y(bin.azimuthDegrees(), bin.elevationDegrees());
      double step = Math.hypot(x - lastX, y - lastY);
      if (!(step < SHORTEST_STEP)) {
        // The stroke of no length makes a satellite that stands still show as a dot.
        path.append(
            step < LONGEST_STEP ? "L" + Markup.point(x, y) : "M" + Markup.point(x, y) + "h0");
        lastX = x;
        lastY = y;
      }
    }
    return path.toString();
  }

  private void slips() {
    begin("Cycle slips");
    long total = 0;
    double most =
        Math.max(
            25,
            report.sky().cells().stream()
                .mapToLong(cell -> cell.quality().slips())
                .max()
                .orElse(0));
    for (SkyStatistics.Cell cell : report.sky().cells()) {
      html.path("", "seen", outline(cell));
    }
    for (SkyStatistics.Cell cell : report.sky().cells()) {
      long slips = cell.quality().slips();
      double azimuth = cell.azimuthDegrees() + SkyStatistics.AZIMUTH_STEP_DEGREES / 2.0;
      double elevation = cell.elevationDegrees() + SkyStatistics.ELEVATION_STEP_DEGREES / 2.0;
      if (slips > 0) {
        html.circle(
            where(cell) + Text.count(slips, "slip"),
            "slip",
            x(azimuth, elevation),
            y(azimuth, elevation),
            1.5 + 6.5 * Math.sqrt(slips / most));
        total += slips;
      }
    }
    grid();
    html.element(
        "p",
        Text.count(total, "slip") + " of known direction, without SBAS. Grey: observed sky.",
        "class",
        "legend");
    html.close("figure");
  }

  private void cells(
      String title,
      ToDoubleFunction<Quality> measure,
      double good,
      double bad,
      String unit,
      int decimals) {
    if (report.sky().cells().stream()
        .allMatch(cell -> Double.isNaN(measure.applyAsDouble(cell.quality())))) {
      return;
    }
    begin(title);
    for (SkyStatistics.Cell cell : report.sky().cells()) {
      double value = measure.applyAsDouble(cell.quality());
      if (!Double.isNaN(value)) {
        html.fill(
            where(cell) + Text.fixed(value, decimals) + " " + unit,
            Palette.ramp((value - good) / (bad - good)),
            outline(cell));
      }
    }
    grid();
    Map<String, String> scale = new LinkedHashMap<>();
    for (int step = 0; step <= 5; step++) {
      scale.put(
          Text.brief(good + (bad - good) * step / 5) + (step == 5 ? " " + unit : ""),
          Palette.ramp(step / 5.0));
    }
    Palette.legend(html, scale);
    html.close("figure");
  }

  private void begin(String title) {
    html.open("figure", "class", "sky").element("figcaption", title).svg(SIZE, SIZE, title);
  }

  /** Draws the rings and compass points over the data, and ends the drawing. */
  private void grid() {
    for (int elevation = 0; elevation < 90; elevation += 30) {
      html.circle("", "rule", CENTRE, CENTRE, radius(elevation));
      if (elevation > 0) {
        html.element(
            "text", elevation + "°", "class", "halo", "x", CENTRE + 3, "y", y(0, elevation) - 3);
      }
    }
    for (int quarter = 0; quarter < 4; quarter++) {
      double azimuth = 90 * quarter;
      html.path("", "rule", "M" + Markup.point(CENTRE, CENTRE) + "L" + point(azimuth, 0));
      html.label(
          "NESW".substring(quarter, quarter + 1), "middle", x(azimuth, -6), y(azimuth, -6) + 4);
    }
    html.close("svg");
  }

  private static String outline(SkyStatistics.Cell cell) {
    double low = cell.elevationDegrees();
    double high = low + SkyStatistics.ELEVATION_STEP_DEGREES;
    double from = cell.azimuthDegrees();
    double to = from + SkyStatistics.AZIMUTH_STEP_DEGREES;
    return "M"
        + point(from, low)
        + "L"
        + point(to, low)
        + " "
        + point(to, high)
        + " "
        + point(from, high)
        + "z";
  }

  private static String where(SkyStatistics.Cell cell) {
    return "Azimuth " + cell.azimuthDegrees() + "°, elevation " + cell.elevationDegrees() + "°: ";
  }

  private static String point(double azimuthDegrees, double elevationDegrees) {
    return Markup.point(x(azimuthDegrees, elevationDegrees), y(azimuthDegrees, elevationDegrees));
  }

  private static double x(double azimuthDegrees, double elevationDegrees) {
    return CENTRE + radius(elevationDegrees) * Math.sin(Math.toRadians(azimuthDegrees));
  }

  private static double y(double azimuthDegrees, double elevationDegrees) {
    return CENTRE - radius(elevationDegrees) * Math.cos(Math.toRadians(azimuthDegrees));
  }

  private static double radius(double elevationDegrees) {
    return RADIUS * (90 - elevationDegrees) / 90;
  }
}
