package io.epochwatch.batch;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.input.InputSet;
import io.epochwatch.output.Terminal;
import io.epochwatch.output.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The output options of {@code check} and {@code report}: which files to write, and which grades
 * decide the exit status. A null path means that this output is not wanted.
 *
 * @param maskDegrees the value of {@code --mask}; null if it was not given
 * @param quiet whether the summary is left out
 */
public record Outputs(
    @Nullable Double maskDegrees,
    @Nullable Path events,
    @Nullable Path json,
    @Nullable Path html,
    AnubisOutputs anubis,
    RequiredGrades requiredGrades,
    boolean quiet) {
  /**
   * Refuses a bad mask or output file now, so that the run does not fail after all its work is
   * done.
   */
  public void validate(InputSet inputs, List<String> stations) throws IOException {
    if (maskDegrees != null && !(maskDegrees >= 0 && maskDegrees < 90)) {
      throw new BadInputException("--mask must be from 0 to under 90 degrees");
    }
    Set<Path> named = new HashSet<>();
    List<Path> files = new ArrayList<>(outputs());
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
    return !quiet
        && outputs().stream().noneMatch(Terminal::isNamedBy)
        && !anubis.usesStandardOutput();
  }

  private List<Path> outputs() {
    return Stream.of(events, json, html).filter(Objects::nonNull).toList();
  }
}
