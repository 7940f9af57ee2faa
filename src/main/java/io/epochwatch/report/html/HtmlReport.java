package io.epochwatch.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.product.Product;
import io.epochwatch.report.Assessment;
import io.epochwatch.report.CoordinateReport;
import io.epochwatch.report.Draft;
import io.epochwatch.report.Grade;
import io.epochwatch.report.Grades;
import io.epochwatch.report.NetworkAssessment;
import io.epochwatch.report.NetworkReport;
import io.epochwatch.report.Overview;
import io.epochwatch.report.ReportText;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.Table;
import io.epochwatch.report.Tables;
import io.epochwatch.report.TeqcFigures;
import io.epochwatch.report.UnusedFiles;
import io.epochwatch.report.sky.Quality;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the report of {@code --html}: one page with the grades, tables and charts of each station.
 * The page has no script and loads nothing, so it can be mailed or archived. The head, each
 * station's part and the tail are separate strings, which the caller joins.
 */
public final class HtmlReport {

  /** More would push the table of all stations off the first screen. */
  private static final int MOST_IN_SUMMARY = 8;

  private final Markup html = new Markup();
  private final StationReport report;

  private HtmlReport(StationReport report) {
    this.report = report;
  }

  /**
   * What comes before the first station; with several, a title, a summary, a table of all and their
   * incidents.
   */
  public static String head(
      Overview overview, NetworkAssessment summary, @Nullable NetworkReport network) {
    Table table = overview.table();
    Markup contents = new Markup();
    String title = overview.size() == 1 ? table.rows().get(0).get(0).text() : summary.title();
    if (overview.size() > 1) {
      contents
          .open("article")
          .element("p", "GNSS quality report", "class", "kicker")
          .element("h1", title)
          .element("p", overview.spanText(), "class", "span");
      summary(contents, summary);
      table(contents, table, overview.numbers());
      if (network != null) {
        incidents(contents, network);
      }
      contents.close("article");
    }
    return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + new Markup().element("title", title + ": GNSS quality report")
        + "<style>\n"
        + resource("report.css")
        + "</style></head><body>\n"
        + contents;
  }

  /** One station's article; {@code number} is its place on the page, from 1. */
  public static Draft of(StationReport report, int number) {
    HtmlReport page = new HtmlReport(report);
    page.html.open("article", "id", "report-" + number);
    page.overview();
    page.html.gap();
    page.table(Tables.systems(report));
    page.charts();
    page.table(Tables.signals(report));
    return new Draft(page.html.close("article").toString(), Assessment.of(report));
  }

  /** The sentences that open a station's article. */
  public static String opening(Assessment assessment) {
    return new Markup()
        .open("div", "class", "assessment " + assessment.fitness().key())
        .element("b", assessment.verdict())
        .element("p", assessment.finding())
        .element("p", assessment.advice())
        .close("div")
        .toString();
  }

  public static Draft.Inserts of(CoordinateReport coordinates) {
    Markup grade = new Markup();
    if (coordinates.isGraded()) {
      grade(grade, coordinates.grade());
    }
    Markup section = new Markup();
    lines(section, "Coordinates, from baselines to the neighbours", coordinates.lines());
    CoordinateCharts.write(section, coordinates.series());
    return new Draft.Inserts(grade.toString(), section.toString());
  }

  private static void summary(Markup html, NetworkAssessment summary) {
    html.open("div", "class", "assessment " + summary.fitness().key())
        .element("b", summary.verdict());
    List<Integer> faulty = summary.faulty();
    for (int index : faulty.subList(0, Math.min(faulty.size(), MOST_IN_SUMMARY))) {
      Assessment station = summary.stations().get(index);
      html.open("p")
          .element("a", station.station(), "href", "#report-" + (index + 1))
          .text(": " + station.worstText())
          .close("p");
    }
    if (faulty.size() > MOST_IN_SUMMARY) {
      html.element("p", "And " + (faulty.size() - MOST_IN_SUMMARY) + " more.");
    }
    html.close("div");
  }

  private static void incidents(Markup html, NetworkReport network) {
    html.element("h2", network.title()).element("p", network.basis(), "class", "span");
    for (Incident incident : network.incidents()) {
      html.open("div", "class", incident.kind().needsPerson() ? "note damage" : "note")
          .element("b", incident.title())
          .text(", from " + NetworkReport.start(incident))
          .element("div", incident.text())
          .element("div", "Stations: " + NetworkReport.names(incident), "class", "legend")
          .close("div");
    }
  }

  /** What comes after the last station. */
  public static String tail(UnusedFiles unused) {
    Markup html = new Markup();
    if (!unused.isEmpty()) {
      html.open("article").element("h2", "Files that were left out");
      unused.unusable().forEach(problem -> html.element("p", problem, "class", "note damage"));
      if (!unused.passedOver().isEmpty()) {
        html.element("p", unused.passedOverText(), "class", "note");
      }
      html.close("article");
    }
    return html
        + "\n<footer>"
        + resource("terms.html")
        + new Markup().element("p", "Made by " + Product.NAME_AND_VERSION + ".")
        + "</footer>\n</body></html>\n";
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream("/report/" + name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void overview() {
    html.element("p", "GNSS quality report", "class", "kicker")
        .element("h1", report.station())
        .element("p", ReportText.span(report), "class", "span");
    for (String damage : report.source().damage()) {
      html.open("p", "class", "note damage")
          .element("b", "Partial report. ")
          .text(damage)
          .close("p");
    }
    html.gap();
    html.open("div", "class", "grades");
    for (Grade grade : Grades.of(report)) {
      grade(html, grade);
    }
    html.gap();
    html.close("div");
    html.element("p", TeqcFigures.of(report.tally()).text(), "class", "span");
    lines(html, "Station", ReportText.station(report));
    lines(html, "Events", ReportText.events(report));
    for (String note : report.notes()) {
      html.element("p", note, "class", "note");
    }
  }

  private static void grade(Markup html, Grade grade) {
    html.open("div", "class", "grade " + grade.verdict())
        .open("h3")
        .text(grade.criterion().title())
        .element("span", grade.verdict())
        .close("h3")
        .open("strong")
        .text(grade.figureText())
        .element("small", " " + grade.unitText())
        .close("strong")
        .element("p", grade.limitText().isEmpty() ? "" : "Limit: " + grade.limitText())
        .element("p", grade.basis());
    grade.remarks().forEach(remark -> html.element("p", remark, "class", "remark"));
    html.close("div");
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
    RotiChart.write(html, report);
    Vector3 reference = report.referencePosition();
    if (reference != null && !report.positions().series().isEmpty()) {
      table(Tables.positions(report));
      new PositionCharts(html, report, reference).write();
    }
  }

  private static void lines(Markup html, String title, List<ReportText.Line> lines) {
    html.open("section").element("h2", title).open("dl");
    for (ReportText.Line line : lines) {
      html.element("dt", line.label()).element("dd", line.text());
    }
    html.close("dl").close("section");
  }

  private void table(Table table) {
    table(html, table, List.of());
  }

  /** If there are {@code reportNumbers}, each row's first cell leads to that report. */
  private static void table(Markup html, Table table, List<Integer> reportNumbers) {
    html.element("h2", table.title()).open("div", "class", "wide").open("table").open("tr");
    for (int column = 0; column < table.headings().size(); column++) {
      html.element(
          "th", table.headings().get(column), "class", column < table.textColumns() ? "text" : "");
    }
    html.close("tr");
    for (int index = 0; index < table.rows().size(); index++) {
      List<Table.Cell> row = table.rows().get(index);
      html.open("tr", "class", row.get(0).text().isEmpty() ? "more" : "");
      for (int column = 0; column < row.size(); column++) {
        Table.Cell cell = row.get(column);
        html.open(
            "td",
            "class",
            column < table.textColumns() ? "text" : cell.beyondLimit() ? "beyond" : "");
        if (column == 0 && !reportNumbers.isEmpty()) {
          html.element("a", cell.text(), "href", "#report-" + reportNumbers.get(index));
        } else {
          html.text(cell.text());
        }
        html.close("td");
      }
      html.close("tr");
    }
    html.close("table").close("div");
  }
}
