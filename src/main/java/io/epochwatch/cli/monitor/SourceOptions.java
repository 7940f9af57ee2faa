package io.epochwatch.cli.monitor;

import io.epochwatch.cli.option.Dates;
import io.epochwatch.config.Config;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The arguments of {@code run} and {@code ingest} that name streams or files to monitor, in
 * addition to the stations in the configuration.
 */
final class SourceOptions {
  @Parameters(
      paramLabel = "SOURCE",
      description = {
        "ntrip://[user:password@]host[:port]/MOUNT,",
        "ntrips://... for TLS, tcp://host:port, a file or a folder.",
        "MOUNT may be a pattern such as '*DEU0'."
      })
  private List<String> sources = new ArrayList<>();

  @Option(
      names = "--date",
      paramLabel = "YYYY-MM-DD",
      description = "The sources are recordings that began on this day. Latency is not judged.")
  private @Nullable String date;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Read files at X times real time. Default: as fast as possible.")
  private @Nullable Double speed;

  @Option(
      names = "--nav",
      paramLabel = "FILE|URL",
      description =
          "Orbits for stations that send none: a navigation file, a folder, or an HTTP(S) address"
              + " with placeholders such as {yyyy} and {ddd}. Repeatable.")
  private List<String> navigation = new ArrayList<>();

  @Option(
      names = "--proxy",
      paramLabel = "URL",
      description = {
        "The HTTP proxy for casters and --nav, or 'none':",
        "http://[user:password@]host:port"
      })
  private @Nullable String proxy;

  Config load(@Nullable Path config) {
    LocalDate day = date == null ? null : Dates.day("--date", date);
    return Config.load(
        new Config.Origin(
            config, List.copyOf(sources), day, speed, proxy, List.copyOf(navigation)));
  }
}
