package io.epochwatch.batch;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.output.Spool;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.report.CoordinateReports;
import io.epochwatch.report.JsonReport;
import io.epochwatch.report.NetworkAssessment;
import io.epochwatch.report.NetworkReport;
import io.epochwatch.report.Overview;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.UnusedFiles;
import io.epochwatch.report.html.HtmlReport;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Assembles the files of {@code --events}, {@code --json} and {@code --html} for a {@link Batch}.
 * Each station's part is spooled when it is ready. The files are written at the end, because they
 * begin with the incidents and the overview of all stations.
 */
final class ReportFiles implements AutoCloseable {
  private interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final Outputs outputs;
  private final PrintWriter out;
  private final Spool events = new Spool();
  private final Drafts json = new Drafts(JsonReport.SEPARATOR, JsonReport::opening, JsonReport::of);
  private final Drafts html = new Drafts("", HtmlReport::opening, HtmlReport::of);
  private int stations;

  /** A file that is named as the standard output goes to {@code out}. */
  ReportFiles(Outputs outputs, PrintWriter out) {
    this.outputs = outputs;
    this.out = out;
  }

  void add(StationReport report, Spool ownEvents) throws IOException {
    events.take(ownEvents);
    if (outputs.json() != null) {
      json.add(report.station(), JsonReport.of(report));
    }
    if (outputs.html() != null) {
      html.add(report.station(), HtmlReport.of(report, stations + 1));
    }
    stations++;
  }

  /** Writes nothing without a station. */
  void write(
      Overview overview,
      @Nullable NetworkReport network,
      CoordinateReports coordinates,
      UnusedFiles unused)
      throws IOException {
    if (stations == 0) {
      return;
    }
    if (outputs.events() != null) {
      StringBuilder incidents = new StringBuilder();
      for (Incident incident : network == null ? List.<Incident>of() : network.events()) {
        incidents
            .append(new String(IncidentJson.toBytes(incident), StandardCharsets.UTF_8))
            .append('\n');
      }
      write(outputs.events(), incidents.toString(), events::printTo, "");
    }
    if (outputs.json() != null) {
      write(
          outputs.json(),
          JsonReport.head(network, coordinates),
          to -> json.writeTo(to, coordinates),
          JsonReport.tail(unused));
    }
    if (outputs.html() != null) {
      write(
          outputs.html(),
          HtmlReport.head(overview, new NetworkAssessment(html.assessments(coordinates)), network),
          to -> html.writeTo(to, coordinates),
          HtmlReport.tail(unused));
    }
  }

  private void write(Path file, String head, Content body, String tail) throws IOException {
    Content content =
        to -> {
          to.write(head);
          body.writeTo(to);
          to.write(tail);
          to.flush();
        };
    if (Terminal.isNamedBy(file)) {
      content.writeTo(out);
    } else {
      WholeFile.write(
          file, bytes -> content.writeTo(new OutputStreamWriter(bytes, StandardCharsets.UTF_8)));
    }
  }

  @Override
  public void close() throws IOException {
    try (events;
        json) {
      html.close();
    }
  }
}
