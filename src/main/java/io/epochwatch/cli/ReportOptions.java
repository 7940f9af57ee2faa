package io.epochwatch.cli;

import io.epochwatch.gnss.BadInputException;
import io.epochwatch.input.InputSet;
import io.epochwatch.report.Grade;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The outputs and limits that {@code check} and {@code report} share. */
final class ReportOptions {
  @Option(
      names = "--mask",
      paramLabel = "DEGREES",
      description = "The elevation above which observations are expected and graded. Default: 5.")
  @Nullable Double maskDegrees;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "Write every event, one JSON object a line.")
  @Nullable Path events;

  @Option(names = "--json", paramLabel = "FILE", description = "Write all results as JSON.")
  @Nullable Path json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write one self-contained page with sky plots and charts.")
  @Nullable Path html;

  @Mixin AnubisOptions anubis = new AnubisOptions();

  @Option(names = "--strict", description = "Exit with status 1 if any IGS limit fails.")
  boolean strict;

  @Option(
      names = "--fail-on",
      split = ",",
      paramLabel = "LIMIT",
      description = "The same for some limits: epochs, completeness, slips, multipath, latency.")
  List<Grade.Criterion> failOn = new ArrayList<>();

  @Option(
      names = {"-q", "--quiet"},
      description = "Print no summary. An output named - takes its place on standard output.")
  boolean quiet;

  /** Refuses what would fail only after all the work was done. */
  void validate(InputSet inputs, List<String> stations) throws IOException {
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
      if (!isStandardOutput(file)) {
        if (inputs.contains(file)) {
          throw new BadInputException(file + ": is one of the inputs; name another file to write");
        }
        WholeFile.check(file);
      }
    }
  }

  boolean printsSummary() {
    for (Path file : outputs()) {
      if (isStandardOutput(file)) {
        return false;
      }
    }
    return !quiet && !anubis.usesStandardOutput();
  }

  boolean demands(Grade.Criterion criterion) {
    return strict || failOn.contains(criterion);
  }

  static boolean isStandardOutput(Path file) {
    return file.toString().equals("-");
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
