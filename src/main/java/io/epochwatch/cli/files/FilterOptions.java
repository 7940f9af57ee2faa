package io.epochwatch.cli.files;

import io.epochwatch.cli.option.Dates;
import io.epochwatch.config.ProxyReader;
import io.epochwatch.download.NavigationSources;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.navigation.NavigationCache;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that name navigation data and select epochs by time, satellite system and interval.
 * {@code check}, {@code convert} and {@code report} share them.
 */
class FilterOptions {
  @Option(
      names = "--nav",
      paramLabel = "FILE|URL",
      description =
          "Navigation data: a RINEX or SP3 file, a folder, a capture with ephemerides, or an"
              + " HTTP(S) address with placeholders such as {yyyy} and {ddd}. Repeatable.")
  private List<String> navigation = new ArrayList<>();

  @Option(
      names = "--nav-cache",
      paramLabel = "DIR",
      description = "Keep the files fetched for --nav here. Default: ~/.cache/epochwatch.")
  private @Nullable Path navigationCache;

  @Option(
      names = "--proxy",
      paramLabel = "URL",
      description = "The HTTP proxy for --nav: http://[user:password@]host:port")
  private @Nullable String proxy;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Leave out epochs before this GPS time, such as 2020-06-25T06:00. A final Z means UTC.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Leave out epochs from this GPS time on.")
  private @Nullable String to;

  @Option(
      names = "--systems",
      paramLabel = "LIST",
      description = "Keep only these systems: letters such as GE, or names such as GPS,Galileo.")
  private @Nullable String systems;

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "Keep only the epochs at multiples of this interval.")
  private @Nullable Double intervalSeconds;

  @Option(
      names = "--leap-second",
      paramLabel = "YYYY-MM-DD",
      description = "A leap second after 2017, named by the day that follows it. Repeatable.")
  private List<String> leapDays = new ArrayList<>();

  /** Classifies the inputs and the files of {@code --nav} by their content. */
  InputSet scan(List<Path> inputs) {
    return InputSet.scan(
        inputs,
        NavigationSources.ofFlags(navigation, proxy == null ? null : ProxyReader.ofFlag(proxy)),
        new NavigationCache(
            navigationCache == null ? NavigationCache.defaultFolder() : navigationCache),
        readOptions());
  }

  ReadOptions readOptions() {
    List<LocalDate> days = leapDays.stream().map(day -> Dates.day("--leap-second", day)).toList();
    LeapSeconds leap = days.isEmpty() ? LeapSeconds.BUILT_IN : LeapSeconds.BUILT_IN.with(days);
    return new ReadOptions(captureDay(), leap, filter(leap));
  }

  /** The day on which captures began, if the user named one. */
  @Nullable LocalDate captureDay() {
    return null;
  }

  private ObservationFilter filter(LeapSeconds leap) {
    GpsTime first = from == null ? null : Dates.time("--from", from, leap);
    GpsTime end = to == null ? null : Dates.time("--to", to, leap);
    if (first != null && end != null && !first.isBefore(end)) {
      throw new BadInputException("--from " + from + " is not before --to " + to);
    }
    if (intervalSeconds != null && !(intervalSeconds >= 0.001 && intervalSeconds <= 86_400)) {
      throw new BadInputException("--interval must be from 0.001 to 86400 seconds");
    }
    return new ObservationFilter(
        first,
        end,
        systems == null ? ObservationFilter.NONE.systems() : systems(systems),
        intervalSeconds == null ? 0 : intervalSeconds);
  }

  private static Set<GnssSystem> systems(String list) {
    Set<GnssSystem> chosen = EnumSet.noneOf(GnssSystem.class);
    for (String word : list.strip().split("[,+ ]+", -1)) {
      boolean whole = word.isEmpty() || GnssSystem.named(word) != null;
      for (String name : whole ? new String[] {word} : word.split("", word.length())) {
        GnssSystem system = GnssSystem.named(name);
        if (system == null) {
          throw new BadInputException(
              "--systems wants letters of GERCJSI or names such as GPS,Galileo, not " + list);
        }
        chosen.add(system);
      }
    }
    return chosen;
  }
}
