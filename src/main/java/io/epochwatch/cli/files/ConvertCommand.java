package io.epochwatch.cli.files;

import io.epochwatch.batch.Conversion;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code convert} command. It converts RTCM 3 captures or RINEX files of any version to RINEX
 * 3, and can repair cycle slips and clock jumps on the way.
 */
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
      description =
          "The file to write: Hatanaka if it is named .crx, and compressed if it ends in .gz.")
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
          "Remove clock jumps and cycle slips of known size from the observations, and flag the"
              + " other slips as losses of lock. Orbits (--nav) help to find a slip's size.")
  private boolean repair;

  @Mixin private InputOptions options = new InputOptions();

  @Override
  public Integer call() throws IOException {
    Conversion.Order order = new Conversion.Order(output, navigationOutput, stationName, repair);
    return new Conversion(order, options.scan(files), spec.commandLine().getErr()).run();
  }
}
