package io.epochwatch.batch;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.anubis.AnubisReport;
import io.epochwatch.anubis.config.ReportRequest;
import io.epochwatch.batch.StationChecker.Checked;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.network.detection.IncidentDetector;
import io.epochwatch.output.Crash;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.ProgressBar;
import io.epochwatch.output.Terminal;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.report.CoordinateReports;
import io.epochwatch.report.DataSource;
import io.epochwatch.report.Draft;
import io.epochwatch.report.NetworkReport;
import io.epochwatch.report.Overview;
import io.epochwatch.report.StationReport;
import io.epochwatch.report.TerminalReport;
import io.epochwatch.report.UnusedFiles;
import io.epochwatch.survey.Survey;
import io.epochwatch.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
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

/**
 * Runs {@code check} or {@code report} over a list of stations. It checks several stations at a
 * time, writes their reports in the order of the list, looks for incidents that they share,
 * compares their coordinates, and works out the exit status. A station that fails does not stop the
 * others.
 */
public final class Batch {
  /** Supplies one station's records, from files or from Kafka. */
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

  /** The result of reading a source: where the data came from, and what the filters left out. */
  record Reading(DataSource source, ReadResult.Excluded excluded) {}

  private final Outputs outputs;
  private final InputSet inputs;
  private final Survey survey;
  private final AntennaCatalog antennas;
  private final @Nullable ReportRequest anubisRequest;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal = Terminal.isWatched();
  private final boolean colour = terminal && System.getenv("NO_COLOR") == null;
  private final ReportFiles files;
  private final Overview overview = new Overview();
  private final WindowLogs<Evidence> evidence =
      new WindowLogs<>(Evidence::fromBytes, Evidence::origin);
  private final WindowLogs<PhaseSnapshot> phases =
      new WindowLogs<>(PhaseSnapshot::fromBytes, PhaseSnapshot::origin);

  /** Holds the stations' summaries back until they have been compared. */
  private final Drafts summaries =
      new Drafts(
          "\n\n",
          assessment -> TerminalReport.opening(assessment, colour),
          report -> TerminalReport.of(report, colour));

  private final List<String> reported = new ArrayList<>();
  private boolean checksCoordinates;
  private @Nullable MonitorCoordinates monitorCoordinates;
  private final List<String> unusable = new ArrayList<>();
  private int status = ExitStatus.DONE;

  public Batch(
      Outputs outputs,
      InputSet inputs,
      Survey survey,
      AntennaCatalog antennas,
      PrintWriter out,
      PrintWriter err) {
    this.survey = survey;
    this.antennas = antennas;
    this.inputs = inputs;
    this.anubisRequest = outputs.anubis().request(outputs.maskDegrees());
    this.outputs = outputs;
    this.out = out;
    this.err = err;
    this.files = new ReportFiles(outputs, out);
  }

  /** Returns the exit status. */
  public int checkFiles(List<StationFiles> stations) throws IOException, InterruptedException {
    return run(stations.stream().map(station -> new FileRecords(inputs, station)).toList());
  }

  /** Checks the epochs that a monitor has stored in Kafka, and returns the exit status. */
  public int checkStored(KafkaSettings kafka, List<String> stations)
      throws IOException, InterruptedException {
    List<TopicRecords> sources =
        stations.stream().map(station -> new TopicRecords(kafka, inputs, station)).toList();
    sources.forEach(source -> inputs.fetchNavigationFor(source::readStored));
    // The monitor's solutions know nothing of other positions or antenna models.
    if (!survey.isGiven() && antennas.isEmpty()) {
      monitorCoordinates = new MonitorCoordinates(kafka);
    }
    return run(sources);
  }

  /**
   * Prints an error about input that could not be used. The run goes on, and ends with exit status
   * 2.
   */
  private void complain(String message) {
    Terminal.complain(err, message);
    status = Math.max(status, ExitStatus.BAD_INPUT);
  }

  /** Prints such an error, and also lists the input as unusable in the report files. */
  private void refuse(String message) {
    unusable.add(message);
    complain(message);
  }

  /** Returns the exit status. */
  int run(List<? extends Source> sources) throws IOException, InterruptedException {
    inputs.problems().forEach(problem -> refuse(problem.toString()));
    Survey.Match surveyed = survey.match(sources.stream().map(Source::station).toList());
    surveyed.warnings().forEach(warning -> Terminal.warn(err, warning));
    int threads = Runtime.getRuntime().availableProcessors();
    ProgressBar progress = new ProgressBar(err, terminal, sources.size());
    long stations = sources.stream().map(Source::station).distinct().count();
    boolean seeksIncidents = stations >= IncidentDetector.FEWEST_STATIONS;
    // A single station whose coordinates were asked for is told that it needs a neighbour.
    checksCoordinates = stations > 1 || survey.isGiven();
    StationChecker checker =
        new StationChecker(
            outputs,
            inputs,
            surveyed,
            antennas,
            anubisRequest,
            seeksIncidents ? evidence : null,
            checksCoordinates ? phases : null);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try (files;
        summaries;
        evidence;
        phases) {
      Deque<Future<Checked>> running = new ArrayDeque<>();
      for (int next = 0; next < sources.size() || !running.isEmpty(); ) {
        // Limit the finished results that wait in memory for a slower station earlier in the list.
        if (next < sources.size() && running.size() < 2 * threads) {
          int job = next++;
          Source source = sources.get(job);
          running.add(
              pool.submit(
                  () ->
                      checker.check(
                          source, fraction -> progress.advance(job, source.station(), fraction))));
        } else {
          collect(sources.get(next - running.size()).station(), running.remove(), progress);
        }
      }
      NetworkReport networkReport = NetworkCheck.findIncidents(evidence);
      CoordinateReports coordinates = CoordinateCheck.run(phases);
      if (monitorCoordinates != null) {
        monitorCoordinates.replaceIn(coordinates, warning -> Terminal.warn(err, warning));
      }
      overview.addCoordinates(coordinates);
      for (String station : reported) {
        require(outputs.requiredGrades().areMetBy(station, coordinates.of(station), err));
      }
      inputs.navigation().damage().forEach(damage -> refuse(damage.toString()));
      UnusedFiles unused =
          new UnusedFiles(unusable, inputs.ignored().stream().map(FileProblem::toString).toList());
      if (outputs.printsSummary()) {
        printRest(networkReport, coordinates);
        if (!unused.passedOver().isEmpty()) {
          out.println("\n" + Text.printable(unused.passedOverText()));
        }
      }
      files.write(overview, networkReport, coordinates, unused);
    } finally {
      pool.shutdownNow();
    }
    return status;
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
        // A bug that one station's data triggers must not stop the other stations.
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
    files.add(report, checked.events());
    if (checked.evidence() != null) {
      evidence.add(checked.evidence());
    }
    if (checked.phases() != null) {
      phases.add(checked.phases());
    }
    if (monitorCoordinates != null) {
      monitorCoordinates.add(report);
    }
    reported.add(report.station());
    overview.add(report);
  }

  private void print(StationReport report) {
    if (outputs.printsSummary()) {
      Draft summary = TerminalReport.of(report, colour);
      if (checksCoordinates || monitorCoordinates != null) {
        summaries.add(report.station(), summary);
      } else {
        out.print(
            (overview.size() == 0 ? "" : "\n\n")
                + summary.complete(
                    TerminalReport.opening(summary.assessment(), colour), Draft.Inserts.NONE));
        out.flush();
      }
    }
    report.source().damage().forEach(this::complain);
    require(outputs.requiredGrades().areMetBy(report, err));
  }

  private void require(boolean gradesAreMet) {
    if (!gradesAreMet) {
      status = Math.max(status, ExitStatus.LIMIT_FAILED);
    }
  }

  private void printRest(@Nullable NetworkReport networkReport, CoordinateReports coordinates)
      throws IOException {
    if (networkReport != null) {
      out.print(TerminalReport.of(networkReport, colour) + "\n\n");
    }
    summaries.writeTo(out, coordinates);
    if (overview.size() > 1) {
      out.print("\n" + TerminalReport.of(overview, colour));
    }
    if (networkReport != null && !networkReport.events().isEmpty()) {
      out.println(
          "\n" + networkReport.title() + " among these stations: see the top of this report.");
    }
  }
}
