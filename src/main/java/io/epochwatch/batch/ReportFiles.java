package io.epochwatch.batch;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.network.incident.IncidentJson;
import io.epochwatch.output.Spool;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.report.JsonReport;
import io.epochwatch.report.NetworkReport;
import io.epochwatch.report.Overview;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.UnusedFiles;
import io.epochwatch.report.html.HtmlReport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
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
  private final Outputs outputs;
  private final PrintWriter out;
  private final Spool events = new Spool();
  private final Spool json = new Spool();
  private final Spool html = new Spool();
  private int stations;

  /** A file that is named as the standard output goes to {@code out}. */
  ReportFiles(Outputs outputs, PrintWriter out) {
    this.outputs = outputs;
    this.out = out;
  }

  void add(StationReport report, Spool ownEvents) throws IOException {
    events.take(ownEvents);
    if (outputs.json() != null) {
      json.add((stations == 0 ? "" : JsonReport.SEPARATOR) + JsonReport.of(report));
    }
    if (outputs.html() != null) {
      html.add(HtmlReport.of(report, stations + 1));
    }
    stations++;
  }

  /** Writes nothing without a station. */
  void write(Overview overview, @Nullable NetworkReport network, UnusedFiles unused)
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
      write(outputs.events(), incidents.toString(), events, "");
    }
    if (outputs.json() != null) {
      write(outputs.json(), JsonReport.head(network), json, JsonReport.tail(unused));
    }
    if (outputs.html() != null) {
      write(outputs.html(), HtmlReport.head(overview, network), html, HtmlReport.tail(unused));
    }
  }

  private void write(Path file, String head, Spool body, String tail) throws IOException {
    WholeFile.Content content =
        to -> {
          to.write(head.getBytes(StandardCharsets.UTF_8));
          body.writeTo(to);
          to.write(tail.getBytes(StandardCharsets.UTF_8));
        };
    if (Terminal.isNamedBy(file)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      content.writeTo(bytes);
      out.print(bytes.toString(StandardCharsets.UTF_8));
    } else {
      WholeFile.write(file, content);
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
