package io.epochwatch.cli.files;

import io.epochwatch.batch.Batch;
import io.epochwatch.batch.Outputs;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.StationFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code check} command. It runs the quality checks on RINEX files and RTCM 3 captures, without
 * Kafka, and writes reports.
 */
@Command(
    name = "check",
    sortOptions = false,
    description = {
      "Check the quality of RINEX files and RTCM 3 captures.",
      "Files are recognised by content, also when compressed or in archives. Those of one station"
          + " are joined in time order, and navigation files may be listed with them. Stations that"
          + " cover the same time are also compared: two or more for their coordinates, and three or"
          + " more to find incidents. If a file is"
          + " damaged, what could be read is reported as partial and the exit status is 2."
    },
    footer = {
      "",
      "Examples:",
      "  epochwatch check ESBC00DNK_*_MO.crx.gz ESBC00DNK_*_MN.rnx.gz --html esbc.html",
      "  epochwatch check base.rtcm3 --date 2024-08-18 --events -",
      "  epochwatch check archive/2020/177 --nav brdc1770.20n --fail-on epochs,slips"
    })
public final class CheckCommand implements Callable<Integer> {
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
    Outputs outputs = output.outputs();
    outputs.validate(inputs, stations.stream().map(StationFiles::name).toList());
    return new Batch(
            outputs,
            inputs,
            output.survey(),
            output.antennas(),
            spec.commandLine().getOut(),
            spec.commandLine().getErr())
        .checkFiles(stations);
  }
}
