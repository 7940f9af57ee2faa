package io.epochwatch.cli;

import io.epochwatch.gnss.BadInputException;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.gnss.StationSettings;
import io.epochwatch.input.InputFile;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.Problem;
import io.epochwatch.input.ReadResult;
import io.epochwatch.input.StationFiles;
import io.epochwatch.report.Origin;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the engine over files, with no broker. */
@Command(
    name = "check",
    sortOptions = false,
    description = {
      "Check the quality of RINEX files and RTCM 3 captures.",
      "Files are recognised by content, also inside gzip, .Z and Hatanaka. Those of one station are"
          + " joined in time order, and navigation files may stand among them. After damage, what"
          + " could be read is reported as partial and the exit status is 2."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch check ESBC00DNK_*_MO.crx.gz ESBC00DNK_*_MN.rnx.gz --html esbc.html",
      "  epochwatch check base.rtcm3 --date 2024-08-18 --events -",
      "  epochwatch check archive/2020/177 --nav brdc1770.20n --fail-on epochs,slips"
    })
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files or folders.")
  private List<Path> files = new ArrayList<>();

  @Mixin private InputOptions input = new InputOptions();

  @Option(
      names = "--separate",
      description = "Report each file by itself instead of joining a station's files.")
  private boolean separate;

  @Mixin private ReportOptions output = new ReportOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    InputSet inputs = input.scan(files).requireObservations();
    List<StationFiles> stations = separate ? inputs.separateFiles() : inputs.stations();
    List<String> names = new ArrayList<>();
    for (StationFiles station : stations) {
      names.add(station.name());
    }
    output.validate(inputs, names);
    Reporting reporting = new Reporting(output, inputs, spec.commandLine());
    for (Problem problem : inputs.problems()) {
      reporting.complain(problem.toString());
    }
    List<FileSource> sources = new ArrayList<>();
    for (StationFiles station : stations) {
      sources.add(new FileSource(inputs, station));
    }
    int status = reporting.run(sources);
    for (Problem damage : inputs.navigation().damage()) {
      reporting.complain(damage.toString());
      status = Main.BAD_INPUT;
    }
    return status;
  }

  private record FileSource(InputSet inputs, StationFiles own) implements Reporting.Source {
    @Override
    public String station() {
      return own.name();
    }

    @Override
    public List<InputFile> files() {
      return own.files();
    }

    @Override
    public Reporting.Reading read(Consumer<StationRecord> out, DoubleConsumer progress) {
      out.accept(StationSettings.DEFAULT.withLeapSeconds(inputs.options().leapSeconds()));
      ReadResult result = own.readAhead(out, progress);
      List<String> damage = new ArrayList<>();
      for (Problem problem : result.damage()) {
        damage.add(problem.toString());
      }
      if (result.epochs() == 0) {
        throw new BadInputException(
            damage.isEmpty() ? whyEmpty(result) : String.join("; ", damage));
      }
      List<String> names = new ArrayList<>();
      for (InputFile file : result.files()) {
        names.add(String.valueOf(file.path().getFileName()));
      }
      List<String> warnings = new ArrayList<>(result.warnings());
      warnings.addAll(inputs.navigation().warnings());
      return new Reporting.Reading(
          new Origin(names, damage, warnings, result.streamCounts()), result.excluded());
    }

    private String whyEmpty(ReadResult result) {
      Path file = own.files().get(0).path();
      if (!result.excluded().equals(ReadResult.Excluded.NONE)) {
        return file + ": the filters leave no observations";
      }
      boolean capture = result.streamCounts() != null;
      return file
          + ": holds no observations"
          + (capture ? "; to use its ephemerides, give it with --nav" : "");
    }
  }
}
