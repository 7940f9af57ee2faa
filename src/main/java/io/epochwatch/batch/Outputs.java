package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.input.InputSet;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import io.epochwatch.report.Grade;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a batch is to write, and the grades that decide its exit status.
 *
 * @param quiet no summary is printed
 */
public record Outputs(
    @Nullable Double maskDegrees,
    @Nullable Path events,
    @Nullable Path json,
    @Nullable Path html,
    AnubisOutputs anubis,
    List<Grade.Criterion> demanded,
    boolean quiet) {
  /** Refuses what would fail only after all the work was done. */
  public void validate(InputSet inputs, List<String> stations) throws IOException {
    if (maskDegrees != null && !(maskDegrees >= 0 && maskDegrees < 90)) {
      throw new BadInputException("--mask must be from 0 to under 90 degrees");
    }
    Set<Path> named = new HashSet<>();
    List<Path> files = outputs();
    files.addAll(anubis.files(stations));
    for (Path file : files) {
      if (!named.add(file.toAbsolutePath().normalize())) {
        throw new BadInputException(file + ": is named for two outputs");
      }
      if (!Terminal.isNamedBy(file)) {
        inputs.refuseAsOutput(file);
        WholeFile.check(file);
      }
    }
  }

  boolean printsSummary() {
    for (Path file : outputs()) {
      if (Terminal.isNamedBy(file)) {
        return false;
      }
    }
    return !quiet && !anubis.usesStandardOutput();
  }

  boolean demands(Grade.Criterion criterion) {
    return demanded.contains(criterion);
  }

  private List<Path> outputs() {
    List<Path> outputs = new ArrayList<>();
    for (Path file : Arrays.asList(events, json, html)) {
      if (file != null) {
        outputs.add(file);
      }
    }
    return outputs;
  }
}
