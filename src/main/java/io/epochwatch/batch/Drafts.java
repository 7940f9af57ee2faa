package io.epochwatch.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.report.Assessment;
import io.epochwatch.report.CoordinateReport;
import io.epochwatch.report.CoordinateReports;
import io.epochwatch.report.Draft;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Keeps the stations' unfinished report texts ({@link Draft}s) for one output of {@code check} or
 * {@code report}. They are completed and written once all stations have been read, because the
 * check of coordinates needs them all. Beyond 2 MB they go to a temporary file.
 */
final class Drafts implements AutoCloseable {
  private static final long MOST_IN_MEMORY = 2 << 20;

  private record Entry(String station, BlockStore.Block text, Assessment assessment) {}

  private final String separator;
  private final Function<Assessment, String> opening;
  private final Function<CoordinateReport, Draft.Inserts> inserts;
  private final BlockStore store = new BlockStore(MOST_IN_MEMORY);
  private final List<Entry> entries = new ArrayList<>();

  /**
   * @param separator what comes between two stations
   * @param opening words a station's assessment for this output
   * @param inserts words a station's coordinates for this output
   */
  Drafts(
      String separator,
      Function<Assessment, String> opening,
      Function<CoordinateReport, Draft.Inserts> inserts) {
    this.opening = opening;
    this.separator = separator;
    this.inserts = inserts;
  }

  void add(String station, Draft draft) {
    entries.add(new Entry(station, store.keep(draft.text().getBytes(UTF_8)), draft.assessment()));
  }

  /** The stations' assessments, in the order of their drafts. */
  List<Assessment> assessments(CoordinateReports coordinates) {
    return entries.stream()
        .map(entry -> entry.assessment.with(coordinates.of(entry.station)))
        .toList();
  }

  void writeTo(Writer out, CoordinateReports coordinates) throws IOException {
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      CoordinateReport report = coordinates.of(entry.station);
      Draft draft =
          new Draft(new String(entry.text.read().array(), UTF_8), entry.assessment.with(report));
      out.write(i == 0 ? "" : separator);
      out.write(
          draft.complete(
              opening.apply(draft.assessment()),
              report == null ? Draft.Inserts.NONE : inserts.apply(report)));
    }
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
