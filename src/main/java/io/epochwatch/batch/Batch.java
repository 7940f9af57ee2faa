package io.epochwatch.batch;

import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.anubis.figures.Collector;
import io.epochwatch.anubis.figures.Figures;
import io.epochwatch.anubis.figures.TypeNames;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.output.Crash;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.ProgressBar;
import io.epochwatch.output.Spool;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.qc.event.EventJson;
import io.epochwatch.qc.incident.Incident;
import io.epochwatch.qc.incident.IncidentJson;
import io.epochwatch.qc.network.Inquiry;
import io.epochwatch.report.JsonReport;
import io.epochwatch.report.NetworkReport;
import io.epochwatch.report.Origin;
import io.epochwatch.report.Overview;
import io.epochwatch.report.StationCheck;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.TerminalReport;
import io.epochwatch.report.UnusedFiles;
import io.epochwatch.report.html.HtmlReport;
import io.epochwatch.station.StationSettings;
import io.epochwatch.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Checks stations, several at a time, and writes their reports in the order of the stations. */
public final class Batch {
  /** One station's records. */
  interface Source {
    String station();

    /** Empty if the records do not come from files. */
    List<InputFile> files();

    /**
     * Delivers the records.
     *
     * @throws BadInputException if there is nothing to report
     */
    Reading read(Consumer<StationRecord> out, DoubleConsumer progress);
  }

  /** How the reading went, and what the filters left out. */
  record Reading(Origin origin, ReadResult.Excluded excluded) {}

  private record Checked(
      StationReport report,
      Spool events,
      @Nullable EvidenceLog evidence,
      @Nullable AnubisReport anubis) {}

  private final Outputs outputs;
  private final InputSet inputs;
  private final @Nullable ReportRequest anubisRequest;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal = Terminal.isWatched();
  private final boolean colour = terminal && System.getenv("NO_COLOR") == null;
  private final Spool events = new Spool();
  private final Spool json = new Spool();
  private final Spool html = new Spool();
  private final Overview overview = new Overview();
  private final NetworkCheck network = new NetworkCheck();

  /** The stations' summaries, where they wait for the incidents that lead them. */
  private final Spool summaries = new Spool();

  private boolean seeksIncidents;
  private final List<String> unusable = new ArrayList<>();
  private int status = ExitStatus.DONE;

  public Batch(Outputs outputs, InputSet inputs, PrintWriter out, PrintWriter err) {
    this.inputs = inputs;
    this.anubisRequest = outputs.anubis().request(outputs.maskDegrees());
    this.outputs = outputs;
    this.out = out;
    this.err = err;
  }

  /** Returns the exit status. */
  public int checkFiles(List<StationFiles> stations) throws IOException, InterruptedException {
    return run(stations.stream().map(station -> new FileRecords(inputs, station)).toList());
  }

  /** The same for what a monitor has stored. */
  public int checkStored(KafkaSettings kafka, List<String> stations)
      throws IOException, InterruptedException {

    return run(stations.stream().map(station -> new TopicRecords(kafka, inputs, station)).toList());
  }

  /** Tells of input that could not be used. The others go on, and the exit status is 2. */
  private void complain(String message) {
    Terminal.complain(err, message);
    status = Math.max(status, ExitStatus.BAD_INPUT);
  }

  /** The same for input that is in no station's report. */
  private void refuse(String message) {
    unusable.add(message);
    complain(message);
  }

  /** Returns the exit status. */
  int run(List<? extends Source> sources) throws IOException, InterruptedException {
    inputs.problems().forEach(problem -> refuse(problem.toString()));
    int threads = Runtime.getRuntime().availableProcessors();
    ProgressBar progress = new ProgressBar(err, terminal, sources.size());
    seeksIncidents =
        sources.stream().map(Source::station).distinct().count() >= Inquiry.FEWEST_STATIONS;
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try (events;
        json;
        html;
        summaries;
        network) {
      Deque<Future<Checked>> running = new ArrayDeque<>();
      for (int next = 0; next < sources.size() || !running.isEmpty(); ) {
        // Only so many results wait in memory for a slow station before them.
        if (next < sources.size() && running.size() < 2 * threads) {
          int job = next++;
          Source source = sources.get(job);
          running.add(
              pool.submit(
                  () ->
                      check(
                          source, fraction -> progress.advance(job, source.station(), fraction))));
        } else {
          collect(sources.get(next - running.size()).station(), running.remove(), progress);
        }
      }
      NetworkReport together = network.judge();
      inputs.navigation().damage().forEach(damage -> refuse(damage.toString()));
      UnusedFiles unused =
          new UnusedFiles(unusable, inputs.ignored().stream().map(FileProblem::toString).toList());
      if (outputs.printsSummary()) {
        printRest(together);
        if (!unused.passedOver().isEmpty()) {
          out.println("\n" + Text.printable(unused.passedOverText()));
        }
      }
      writeFiles(together, unused);
    } finally {
      pool.shutdownNow();
    }
    return status;
  }

  private Checked check(Source source, DoubleConsumer progress) {
    Spool spool = new Spool();

    StationCheck check =
        new StationCheck(
            source.station(),
            outputs.json() != null || outputs.html() != null,
            event -> {
              if (outputs.events() != null) {
                spool.add(EventJson.toBytes(event));
                spool.add("\n");
              }
            });
    Collector collector =
        anubisRequest == null
            ? null
            : new Collector(
                anubisRequest, new TypeNames(InputFile.headers(source.files())), check.engine());
    EvidenceLog evidence = seeksIncidents ? network.newLog(source.station()) : null;
    check.engine().givesEvidence(seeksIncidents);
    Double mask = outputs.maskDegrees();
    if (mask != null) {
      check.engine().grading().chooseMask(mask);
    }
    Reading reading =
        source.read(
            record -> {
              if (collector != null) {
                collector.given(record);
              }
              check.accept(
                  mask != null && record instanceof StationSettings settings
                      ? settings.withElevationMask(mask)
                      : record);
              if (evidence != null) {
                evidence.add(check.engine().evidence());
              }
            },
            progress);
    StationReport report = check.finish(reading.origin());
    if (collector == null) {
      return new Checked(report, spool, evidence, null);
    }
    List<Ephemeris> messages = inputs.navigation().recordsOf(inputs.options().filter().systems());
    Figures figures = collector.finish(source.station(), messages);
    return new Checked(
        report,
        spool,
        evidence,
        AnubisReport.of(source.station(), figures, source.files(), reading.excluded()));
  }

  private void collect(String station, Future<Checked> result, ProgressBar progress)
      throws IOException, InterruptedException {
    Checked checked;
    try {
      checked = result.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw failure;
      }
      if (Crash.isFatal(e)) {
        throw new IllegalStateException(e);
      }
      if (e.getCause() instanceof ExplainedException bad) {
        progress.suspendFor(() -> refuse(String.valueOf(bad.getMessage())));
      } else {
        // A fault of the program that one station's data brings out costs the others nothing.
        unusable.add(station + ": " + Crash.describe(e));
        progress.suspendFor(() -> status = Crash.tell(err, station + ": ", e));
      }
      return;
    }
    StationReport report = checked.report();
    progress.suspendFor(() -> print(report));
    AnubisReport anubis = checked.anubis();
    if (anubis != null) {
      outputs.anubis().write(anubis, out);
      for (String warning : anubis.warnings()) {
        progress.suspendFor(() -> Terminal.warn(err, warning));
      }
    }
    events.take(checked.events());
    if (checked.evidence() != null) {
      network.add(checked.evidence());
    }
    if (outputs.json() != null) {
      json.add((overview.size() == 0 ? "" : JsonReport.SEPARATOR) + JsonReport.of(report));
    }
    if (outputs.html() != null) {
      html.add(HtmlReport.of(report, overview.size() + 1));
    }
    overview.add(report);
  }

  private void print(StationReport report) {
    if (outputs.printsSummary()) {
      String summary = (overview.size() == 0 ? "" : "\n\n") + TerminalReport.of(report, colour);
      if (seeksIncidents) {
        summaries.add(summary);
      } else {
        out.print(summary);
        out.flush();
      }
    }
    report.origin().damage().forEach(this::complain);
    if (!outputs.demands().areMetBy(report, err)) {
      status = Math.max(status, ExitStatus.LIMIT_FAILED);
    }
  }

  private void printRest(@Nullable NetworkReport together) throws IOException {
    if (together != null) {
      out.print(TerminalReport.of(together, colour) + "\n\n");
    }
    summaries.printTo(out);
    if (overview.size() > 1) {
      out.print("\n" + TerminalReport.of(overview, colour));
    }
    if (together != null && !together.events().isEmpty()) {
      out.println("\n" + together.title() + " among these stations: see the top of this report.");
    }
  }

  private void writeFiles(@Nullable NetworkReport together, UnusedFiles unused) throws IOException {
    if (overview.size() == 0) {
      return;
    }
    if (outputs.events() != null) {
      StringBuilder incidents = new StringBuilder();
      for (Incident incident : together == null ? List.<Incident>of() : together.events()) {
        incidents
            .append(new String(IncidentJson.toBytes(incident), StandardCharsets.UTF_8))
            .append('\n');
      }
      write(outputs.events(), incidents.toString(), events, "");
    }
    if (outputs.json() != null) {
      write(outputs.json(), JsonReport.head(together), json, JsonReport.tail(unused));
    }
    if (outputs.html() != null) {

      write(outputs.html(), HtmlReport.head(overview, together), html, HtmlReport.tail(unused));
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
}
