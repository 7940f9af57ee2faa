package io.epochwatch.cli.files;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.output.WholeFile;
import io.epochwatch.repair.Repair;
import io.epochwatch.rinex.NavigationWriter;
import io.epochwatch.rinex.ObservationHeader;
import io.epochwatch.rinex.ObservationSurvey;
import io.epochwatch.rinex.ObservationWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes one station's files as RINEX 3, in two passes: one for the header, one for the epochs. */
@Command(
    name = "convert",
    sortOptions = false,
    description = {
      "Convert RTCM 3 captures, or RINEX of any version, to RINEX 3.",
      "Several files of one station are joined in time order. Inputs with ephemerides and no"
          + " observations give a navigation file. After damage in an input, what could be read is"
          + " written and the exit status is 2."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch convert base.rtcm3 --date 2024-08-18 --output base.rnx",
      "  epochwatch convert day.crx.gz --nav brdc.rnx --repair --output repaired.rnx",
      "  epochwatch convert hourly/ --interval 30 --output day.rnx.gz"
    })
public final class ConvertCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files or folders of one station.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The file to write; compressed if the name ends in .gz.")
  private Path output;

  @Option(
      names = "--nav-output",
      paramLabel = "FILE",
      description = "Also write the ephemerides, as a RINEX 3 navigation file.")
  private @Nullable Path navigationOutput;

  @Option(
      names = "--station",
      paramLabel = "NAME",
      description = "The marker name. All inputs are then one station, whatever they are called.")
  private @Nullable String stationName;

  @Option(
      names = "--repair",
      description =
          "Take clock jumps and cycle slips of known size out of the observations, and flag the"
              + " other slips as losses of lock. Orbits (--nav) help to size slips.")
  private boolean repair;

  @Mixin private InputOptions options = new InputOptions();

  private final Set<Ephemeris> streamed = new LinkedHashSet<>();
  private final List<FileProblem> problems = new ArrayList<>();
  private Repair.@Nullable Counts repaired;

  @Override
  public Integer call() throws IOException {
    InputSet inputs = options.scan(files);
    checkOutputs(inputs);
    boolean navigationOnly = inputs.observationFiles().isEmpty() && inputs.problems().isEmpty();
    if (!navigationOnly || !inputs.hasNavigationFiles()) {
      inputs.requireObservations();
    }
    inputs.problems().forEach(this::report);
    inputs.navigation().warnings().forEach(this::warn);
    inputs.navigation().damage().forEach(this::report);
    Path navigation = navigationOnly || !convert(station(inputs)) ? output : navigationOutput;
    if (navigation != null) {
      writeNavigation(inputs, navigation);
    }
    return problems.isEmpty() ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
  }

  private void checkOutputs(InputSet inputs) throws IOException {
    for (Path file :
        navigationOutput == null ? List.of(output) : List.of(output, navigationOutput)) {
      if (inputs.contains(file)) {
        throw new BadInputException(file + ": is one of the inputs; name another file to write");
      }
      WholeFile.check(file);
    }
    if (navigationOutput != null
        && navigationOutput
            .toAbsolutePath()
            .normalize()
            .equals(output.toAbsolutePath().normalize())) {
      throw new BadInputException("--output and --nav-output name the same file");
    }
  }

  private StationFiles station(InputSet inputs) {
    if (stationName != null) {
      return inputs.join(stationName, inputs.observationFiles());
    }
    List<StationFiles> stations = inputs.stations();
    if (stations.size() > 1) {
      throw new BadInputException(
          "the inputs are named as different stations, such as "
              + stations.get(0).name()
              + " and "
              + stations.get(1).name()
              + "; if they are one, join them with --station NAME");
    }
    return stations.get(0);
  }

  /** Returns false, with nothing written, for a capture of ephemerides alone. */
  private boolean convert(StationFiles station) {
    ObservationSurvey survey = new ObservationSurvey();
    ReadResult result = read(station, survey.andThen(this::keepEphemeris));
    result.warnings().forEach(this::warn);
    result.damage().forEach(this::report);
    if (result.streamCounts() != null) {
      result.streamCounts().notices().forEach(this::warn);
    }
    if (survey.isEmpty()) {
      boolean filtered = !result.excluded().equals(ReadResult.Excluded.NONE);
      if (filtered || streamed.isEmpty() || result.partial() || result.epochs() > 0) {
        throw new BadInputException(
            (filtered ? "the filters leave no observations" : "no observations could be read")
                + "; nothing was written");
      }
      return false;
    }
    ObservationHeader header = header(station, survey);
    StationFiles tuned = station.withChannels(header.glonassChannels());
    WholeFile.write(output, out -> read(tuned, new ObservationWriter(out, header)));
    err()
        .printf(
            "Wrote %s: %s to %s GPS time%s%n",
            output, header.firstEpoch(), header.lastEpoch(), result.partial() ? " (partial)" : "");
    if (repaired != null) {
      err()
          .printf(
              "Slips removed: %d. Slips of unknown size, flagged: %d. Clock jumps removed: %d.%n",
              repaired.sizedSlips(), repaired.unsizedSlips(), repaired.clockJumps());
    }
    return true;
  }

  /** One pass over every record, ephemerides too. */
  private ReadResult read(StationFiles station, Consumer<StationRecord> out) {
    if (!repair) {
      return station.readAhead(out, fraction -> {});
    }
    Repair repairing = new Repair(out);
    ReadResult result = station.readAhead(repairing, fraction -> {});
    repaired = repairing.finish();
    return result;
  }

  private void keepEphemeris(StationRecord record) {
    if (record instanceof Ephemeris ephemeris) {
      streamed.add(ephemeris);
    }
  }

  private ObservationHeader header(StationFiles station, ObservationSurvey survey) {
    ObservationHeader source = station.headers().isEmpty() ? null : station.headers().get(0);
    String declared = source == null || stationName != null ? "" : source.marker().name();
    List<String> comments = new ArrayList<>();
    comments.add("Converted from " + station.files().get(0).format());
    if (repair) {
      comments.add("REPAIRED: clock jumps and sized cycle slips were removed");
    }
    if (!problems.isEmpty()) {
      comments.add("PARTIAL: some of the input could not be read");
    }
    String marker = declared.isEmpty() ? station.name() : declared;
    return survey.header(marker, source, comments, Instant.now());
  }

  private void writeNavigation(InputSet inputs, Path file) {
    Set<Ephemeris> all = new LinkedHashSet<>(inputs.navigation().records());
    all.addAll(streamed);
    all.removeIf(e -> !inputs.options().filter().systems().contains(e.satellite().system()));
    if (all.isEmpty()) {
      throw new BadInputException("the inputs hold no ephemerides; " + file + " was not written");
    }
    WholeFile.write(
        file,
        out -> NavigationWriter.write(out, all, inputs.options().leapSeconds(), Instant.now()));
    err().println("Wrote " + file + ": " + all.size() + " ephemerides");
  }

  private void warn(String warning) {
    err().println("epochwatch: warning: " + warning);
  }

  private void report(FileProblem problem) {
    problems.add(problem);
    err().println("epochwatch: " + problem);
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
