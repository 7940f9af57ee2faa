package io.epochwatch.cli.monitor;

import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.config.NotifyEntry;
import io.epochwatch.config.NotifySettings;
import io.epochwatch.config.StreamSource;
import io.epochwatch.download.HttpRoute;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.ingest.ConfiguredStations;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.text.Text;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The {@code validate} command. It checks a configuration as {@code run} would at its start, with
 * the secrets and files that it names, but opens no connection and writes nothing.
 */
@Command(
    name = "validate",
    sortOptions = false,
    description = {
      "Check a configuration, with the secrets and files that it names.",
      "It makes no connection, and may run beside the monitor. The exit status is 2 on a fault, and"
          + " 0 if there are only warnings."
    },
    footer = {"", "Example:", "  epochwatch validate --config network.yaml"})
public final class ValidateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      required = true,
      description = "The YAML configuration.")
  private @Nullable Path file;

  private final Set<String> faults = new LinkedHashSet<>();
  private final List<String> warnings = new ArrayList<>();

  @Override
  public Integer call() {
    Config config = Config.load(file, List.of(), null, null);
    // Each part is checked even if another has a fault, so that one run shows as much as it can.
    ConfiguredStations stations = check(() -> new ConfiguredStations(config));
    NotifySettings notify = check(() -> NotifySettings.of(config));
    HttpSettings http = check(() -> HttpOption.settingsOf(config.http()));
    check(() -> KafkaOptions.checkedSettings(config.kafka()));
    certificateFiles(config, notify).forEach(path -> check(() -> HttpRoute.trusting(path)));
    checkNavigation(config);
    if (config.reports() != null) {
      checkFolder("reports.directory", config.reports().directory());
    }
    checkFolder("kafka.data-dir", config.kafka().dataDirectory());

    if (!config.hasSources()) {
      warnings.add("it names no station, so nothing will be monitored");
    }
    if (stations != null) {
      warnings.addAll(stations.coordinatesWarnings());
    }
    if (http != null && http.exposureWarning() != null) {
      warnings.add(http.exposureWarning());
    }
    if (notify != null) {
      warnings.addAll(notify.warnings());
      if (stations != null) {
        notify.entries().forEach(entry -> checkFilters(entry, stations));
      }
    }

    PrintWriter err = spec.commandLine().getErr();
    warnings.forEach(warning -> err.println("epochwatch: warning: " + warning));
    faults.forEach(fault -> err.println("epochwatch: " + fault));
    if (stations == null || notify == null || !faults.isEmpty()) {
      return ExitStatus.BAD_INPUT;
    }
    spec.commandLine().getOut().println(file + " is valid: " + summary(stations, notify));
    return ExitStatus.DONE;
  }

  /** Returns what the step builds, or notes its fault and returns null. */
  private <T> @Nullable T check(Supplier<T> step) {
    try {
      return step.get();
    } catch (ExplainedException e) {
      faults.add(e.getMessage());
      return null;
    }
  }

  private static List<Path> certificateFiles(Config config, @Nullable NotifySettings notify) {
    List<@Nullable Path> files = new ArrayList<>();
    config.streams().forEach(stream -> files.add(stream.url().server().caFile()));
    config.patterns().forEach(patterns -> files.add(patterns.server().caFile()));
    if (notify != null) {
      notify.entries().forEach(entry -> files.add(entry.destination().endpoint().caFile()));
      files.add(notify.heartbeat() == null ? null : notify.heartbeat().caFile());
    }
    return files.stream().filter(Objects::nonNull).distinct().toList();
  }

  /** A running monitor only logs an unusable {@code nav} file, since it may be replaced later. */
  private void checkNavigation(Config config) {
    List<Path> files =
        Stream.concat(
                config.streams().stream().map(StreamSource::options),
                config.patterns().stream().map(MountpointPatterns::options))
            .flatMap(options -> options.navigation().paths().stream())
            .filter(Files::isRegularFile)
            .distinct()
            .toList();
    ReadOptions reading = new ReadOptions(null, LeapSeconds.BUILT_IN, ObservationFilter.NONE);
    InputSet inputs =
        files.isEmpty() ? null : check(() -> InputSet.scan(List.of(), files, reading));
    if (inputs != null) {
      inputs.problems().forEach(problem -> faults.add("nav: " + problem));
    }
  }

  /** Lacking rights are only a warning, because the monitor may run as another user. */
  private void checkFolder(String key, @Nullable Path folder) {
    Path existing = folder == null ? null : folder.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing != null && !Files.isDirectory(existing)) {
      faults.add(key + ": " + existing + " is not a folder");
    } else if (existing != null && !Files.isWritable(existing)) {
      warnings.add(key + ": this user cannot write to " + existing);
    }
  }

  private void checkFilters(NotifyEntry entry, ConfiguredStations stations) {
    for (String filter : entry.stations()) {
      if (stations.namedStations().stream()
              .noneMatch(station -> MountpointPatterns.matches(filter, station))
          && stations.config().patterns().stream().noneMatch(caster -> caster.mayMatch(filter))) {
        warnings.add(
            "notify entry " + entry.name() + ": no station matches " + Text.excerpt(filter));
      }
    }
  }

  private static String summary(ConfiguredStations stations, NotifySettings notify) {
    int casters = stations.config().patterns().size();
    int entries = notify.entries().size();
    return Text.count(stations.namedStations().size(), "station")
        + (casters == 0 ? "" : " and what the patterns match on " + Text.count(casters, "caster"))
        + (entries == 1 ? ", 1 notify entry" : ", " + entries + " notify entries")
        + (notify.heartbeat() == null ? "." : ", a heartbeat.");
  }
}
