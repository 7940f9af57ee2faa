package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.FileRemarks;
import io.epochwatch.input.file.InputFile;
import io.epochwatch.report.DataSource;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Supplies a {@link Batch} with one station's records from its RINEX files or RTCM captures, for
 * {@code check}. It also collects the warnings and the damage that were found in those files.
 */
record FileRecords(InputSet inputs, StationFiles own) implements Batch.Source {
  @Override
  public String station() {
    return own.name();
  }

  @Override
  public List<InputFile> files() {
    return own.files();
  }

  @Override
  public Batch.Reading read(Consumer<StationRecord> out, DoubleConsumer progress) {
    out.accept(StationSettings.DEFAULT.withLeapSeconds(inputs.options().leapSeconds()));
    ReadResult result = own.readAhead(out, progress);
    List<String> damage = result.damage().stream().map(FileProblem::toString).toList();
    if (result.epochs() == 0) {
      throw new BadInputException(damage.isEmpty() ? whyEmpty(result) : String.join("; ", damage));
    }
    List<String> names =
        result.files().stream().map(file -> String.valueOf(file.path().getFileName())).toList();
    List<String> warnings = new ArrayList<>(result.warnings());
    warnings.addAll(missingLines());
    warnings.addAll(inputs.navigation().warnings());
    inputs.navigation().damage().forEach(problem -> warnings.add(problem.toString()));
    DeclaredSpan claim =
        result.declaredSpan().overriddenBy(inputs.options().filter().declaredSpan());
    return new Batch.Reading(
        new DataSource(names, damage, warnings, result.streamCounts(), result.leftOut(), claim),
        result.excluded());
  }

  private List<String> missingLines() {
    FileRemarks notes = new FileRemarks();
    for (InputFile file : own.files()) {
      ObservationHeader header = file.header();
      if (header != null && !header.missingLabels().isEmpty()) {
        notes.add(file, ": its header lacks " + String.join(", ", header.missingLabels()));
      }
    }
    return notes.list();
  }

  private String whyEmpty(ReadResult result) {
    Path file = own.files().get(0).path();
    if (!result.excluded().equals(ReadResult.Excluded.NONE)) {
      return file + ": the filters leave no observations";
    }
    StreamCounts stream = result.streamCounts();
    if (stream != null
        && stream.messages().keySet().stream().anyMatch(ObservationFrame::isObservation)) {
      return file + ": holds no observations: " + StreamContent.withoutEpochs(stream);
    }
    return file
        + ": holds no observations"
        + (stream != null ? "; to use its ephemerides, give it with --nav" : "");
  }
}
