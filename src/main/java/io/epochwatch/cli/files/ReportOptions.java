package io.epochwatch.cli.files;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.batch.Outputs;
import io.epochwatch.batch.RequiredGrades;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.report.Grade;
import io.epochwatch.survey.CoordinatesFile;
import io.epochwatch.survey.Survey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options of {@code check} and {@code report} that choose the output files, the elevation mask,
 * and the grades that decide the exit status.
 */
final class ReportOptions {
  @Option(
      names = "--mask",
      paramLabel = "DEGREES",
      description =
          "The elevation above which observations are expected and graded. Default: 5, and 10 for"
              + " the grades of slips and multipath.")
  private @Nullable Double maskDegrees;

  @Option(
      names = "--coordinates",
      paramLabel = "FILE",
      description =
          "The surveyed positions and the equipment that the stations should have, as CSV or SINEX.")
  private @Nullable Path coordinates;

  @Option(
      names = "--antex",
      paramLabel = "FILE",
      description =
          "Antenna models, for the heights of the coordinates. May be repeated; a later file wins.")
  private List<Path> antex = new ArrayList<>();

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "Write every event, one JSON object a line.")
  private @Nullable Path events;

  @Option(names = "--json", paramLabel = "FILE", description = "Write all results as JSON.")
  private @Nullable Path json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write one self-contained page with sky plots and charts.")
  private @Nullable Path html;

  @Mixin private AnubisOptions anubis = new AnubisOptions();

  @Option(names = "--strict", description = "Exit with status 1 if any grade fails.")
  private boolean strict;

  @Option(
      names = "--fail-on",
      split = ",",
      paramLabel = "GRADE",
      description =
          "Exit with status 1 if one of these grades fails: epochs, completeness, slips, multipath,"
              + " position, rover, coordinates, latency.")
  private List<Grade.Criterion> failOn = new ArrayList<>();

  @Option(
      names = "--fail-on-unknown",
      description =
          "With --strict or --fail-on, also exit with status 1 if such a grade is unknown.")
  private boolean failOnUnknown;

  @Option(
      names = {"-q", "--quiet"},
      description =
          "Print no summary. Giving - as an output FILE also replaces the summary with that output.")
  private boolean quiet;

  Survey survey() {
    return coordinates == null ? Survey.NONE : CoordinatesFile.read(coordinates);
  }

  AntennaCatalog antennas() {
    return antex.isEmpty() ? AntennaCatalog.EMPTY : AntexFiles.read(antex);
  }

  Outputs outputs() {
    RequiredGrades demanded = new RequiredGrades(strict, failOn, failOnUnknown);
    return new Outputs(maskDegrees, events, json, html, anubis.outputs(), demanded, quiet);
  }
}
