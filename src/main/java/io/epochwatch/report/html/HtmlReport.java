package io.epochwatch.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Product;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.sky.Quality;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Narrative;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.Table;
import io.epochwatch.report.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** A page with an article for each station. It has no script and loads nothing. */
public final class HtmlReport {
  /** What comes after the last station. */
  public static final String TAIL =
      "\n<footer>Made by "
          + Product.NAME
          + " "
          + Product.VERSION
          + ". Limits: IGS guidelines for continuously operating reference stations, version 1.0.0.</footer>\n</body></html>\n";

  private final Markup html = new Markup();
  private final StationReport report;

  private HtmlReport(StationReport report) {
    this.report = report;
  }

  /** What comes before the first station. */
  public static String head(String title) {
    try (InputStream style =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream("/report/report.css"))) {
      return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
          + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
          + new Markup().element("title", title + ": GNSS quality report")
          + "<style>\n"
          + new String(style.readAllBytes(), UTF_8)
          + "</style></head><body>\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One station's article. */
  public static String of(StationReport report) {
    HtmlReport page = new HtmlReport(report);
    page.html.open("article");
    page.overview();
    page.table(Tables.systems(report));
    page.charts();
    page.table(Tables.signals(report));
    return page.html.close("article").toString();
  }

  private void overview() {
    html.element("p", "GNSS quality report", "class", "kicker")
        .element("h1", report.station())
        .element("p", Narrative.span(report), "class", "span");
    for (String damage : report.origin().damage()) {
      html.open("p", "class", "note damage")
          .element("b", "Partial report. ")
          .text(damage)
          .close("p");
    }
    html.open("div", "class", "grades");
    for (Grade grade : Grade.of(report)) {
      html.open("div", "class", "grade " + grade.verdict())
          .open("h3")
          .text(grade.criterion().title())
          .element("span", grade.verdict())
          .close("h3")
          .element("strong", grade.measuredText())
          .element("p", "IGS limit: " + grade.criterion().limitText())
          .element("p", grade.basis())
          .close("div");
    }
    html.close("div").open("div", "class", "grid two");
    lines("Station", Narrative.station(report));
    lines("Events", Narrative.happenings(report));
    html.close("div");
    for (String note : report.notes()) {
      html.element("p", note, "class", "note");
    }
  }

  private void charts() {
    if (!report.sky().cells().isEmpty()) {
      html.element("h2", "Sky");
      new SkyPlots(html, report).write();
    }
    GpsTime start = report.availability().start();
    if (start != null) {
      html.element("h2", "Satellite availability");
      new AvailabilityChart(html, report, start).write();
    }
    new ElevationCharts(html, report, Quality::multipathMeters)
        .write("Multipath against elevation, m", Grade.Criterion.MULTIPATH.limit());
    new ElevationCharts(html, report, Quality::cn0DbHz)
        .write("C/N0 against elevation, dB-Hz", Double.NaN);
    Vector3 reference = report.referencePosition();
    if (reference != null && !report.positions().series().isEmpty()) {
      table(Tables.positions(report));
      new PositionCharts(html, report, reference).write();
    }
  }

  private void lines(String title, List<Narrative.Line> lines) {
    html.open("section").element("h2", title).open("dl");
    for (Narrative.Line line : lines) {
      html.element("dt", line.label()).element("dd", line.text());
    }
    html.close("dl").close("section");
  }

  private void table(Table table) {
    html.element("h2", table.title()).open("div", "class", "wide").open("table").open("tr");
    for (int column = 0; column < table.headings().size(); column++) {
      html.element(
          "th", table.headings().get(column), "class", column < table.textColumns() ? "text" : "");
    }
    html.close("tr");
    for (List<Table.Cell> row : table.rows()) {
      html.open("tr", "class", row.get(0).text().isEmpty() ? "more" : "");
      for (int column = 0; column < row.size(); column++) {
        Table.Cell cell = row.get(column);
        html.element(
            "td",
            cell.text(),
            "class",
            column < table.textColumns() ? "text" : cell.beyondLimit() ? "beyond" : "");
      }
      html.close("tr");
    }
    html.close("table").close("div");
  }
}
