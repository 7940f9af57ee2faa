package io.epochwatch.ingest;

import io.epochwatch.antex.AntennaCatalog;
import io.epochwatch.config.Config;
import io.epochwatch.config.FileSource;
import io.epochwatch.config.MountpointPatterns;
import io.epochwatch.config.StationOptions;
import io.epochwatch.config.StreamSource;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.input.AntexFiles;
import io.epochwatch.input.InputSet;
import io.epochwatch.input.StationFiles;
import io.epochwatch.input.file.FileProblem;
import io.epochwatch.input.file.ReadOptions;
import io.epochwatch.input.filter.ObservationFilter;
import io.epochwatch.input.navigation.NavigationCache;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.Sourcetable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns one version of the configuration into the {@link Source} of each station that should be
 * monitored. Stations are named directly, found in files, or matched by mountpoint patterns against
 * a caster's sourcetable. The {@link Ingester} compares this list with the stations that it is
 * running.
 */
public class ConfiguredStations {
  private static final Logger LOG = LoggerFactory.getLogger(ConfiguredStations.class);

  private final Config config;
  private final Path cacheFolder;

  private final AntennaCatalog antennas;
  private final SurveyedSources surveyed;
  private final Map<String, Source> named = new LinkedHashMap<>();
  private final Set<String> clashes = new HashSet<>();
  private final Map<MountpointPatterns, Listed> listed = new HashMap<>();

  /** The streams that one caster's patterns have matched so far. */
  private static final class Listed {
    /**
     * Each station's last sourcetable entry. The mountpoint cannot always be derived from the name.
     */
    final Map<String, StreamSource> byStation = new HashMap<>();

    String lastLeftOut = "";
  }

  /**
   * Collects the named streams, and scans the source files for the stations that they hold.
   *
   * @throws BadInputException if there is neither a source nor a file that may get one, or a source
   *     cannot be used
   */
  public ConfiguredStations(Config config) {
    this(config, NavigationCache.defaultFolder());
  }

  /** The same, with the folder for fetched navigation files unless the configuration names one. */
  public ConfiguredStations(Config config, Path cacheFolder) {
    this.config = config;
    this.cacheFolder = Objects.requireNonNullElse(config.ingest().navigationCache(), cacheFolder);

    if (!config.hasSources() && config.origin().file() == null) {
      throw new BadInputException(
          "nothing to monitor: name a source such as ntrip://user:password@host/MOUNT, or give"
              + " --config with casters or stations");
    }
    antennas = AntexFiles.read(config.antex());
    surveyed = new SurveyedSources(config.coordinates());
    config.streams().forEach(stream -> add(new Source.Stream(stream)));
    config.files().forEach(this::addFiles);
  }

  /** The stations of an edited configuration, with the same folder for navigation files. */
  public ConfiguredStations edited(Config next) {
    return new ConfiguredStations(next, cacheFolder);
  }

  public Config config() {
    return config;
  }

  AntennaCatalog antennas() {
    return antennas;
  }

  Path cacheFolder() {
    return cacheFolder;
  }

  /**
   * Returns every station's source by name. Casters list only the streams that are connected, so a
   * station that a pattern once matched is kept when it leaves the sourcetable. It is down, not
   * removed.
   *
   * @param earlier the caster of each station that a pattern has matched before
   */
  Map<String, Source> sources(Function<Server, Sourcetable> tables, Map<String, String> earlier) {
    Map<String, Source> all = new LinkedHashMap<>(named);
    Set<List<String>> taken = new HashSet<>();
    config.streams().forEach(stream -> taken.add(address(stream)));
    Map<MountpointPatterns, List<StreamSource>> chosen = new HashMap<>();
    boolean allKnown = true;
    for (MountpointPatterns patterns : config.patterns()) {
      Sourcetable table = tables.apply(patterns.server());
      allKnown &= !table.streams().isEmpty();
      chosen.put(patterns, choose(patterns, table));
      // An earlier release took these for stations, so they must not be kept.
      table.streams().stream()
          .filter(Sourcetable.Stream::switchesToNearestBase)
          .forEach(row -> taken.add(List.of(patterns.server().authority(), row.mountpoint())));
    }
    for (MountpointPatterns patterns : config.patterns()) {
      earlier.forEach(
          (station, caster) -> {
            StreamSource kept = caster.equals(patterns.caster()) ? keep(patterns, station) : null;
            if (kept != null && !taken.contains(address(kept))) {
              all.putIfAbsent(station, new Source.Stream(kept));
            }
          });
    }

    for (MountpointPatterns patterns : config.patterns()) {
      for (StreamSource stream : Objects.requireNonNull(chosen.get(patterns))) {
        Source other =
            taken.contains(address(stream))
                ? null
                : all.putIfAbsent(stream.station(), new Source.Stream(stream));
        if (other != null && !other.caster().equals(stream.caster()) && clashes.add(other.name())) {
          LOG.warn(
              "{} is taken from {} and not also from {}; a prefix would tell the two apart",
              other.name(),
              other.caster(),
              stream.caster());
        }
      }
    }
    surveyed.apply(all, allKnown);
    return all;
  }

  private List<StreamSource> choose(MountpointPatterns patterns, Sourcetable table) {
    MountpointPatterns.Choice choice = patterns.choose(table);
    Listed known = listed.computeIfAbsent(patterns, unused -> new Listed());
    choice.streams().forEach(stream -> known.byStation.put(stream.station(), stream));
    String leftOut = choice.describeLeftOut();
    if (!leftOut.isEmpty() && !leftOut.equals(known.lastLeftOut)) {
      LOG.warn("{}: {}", patterns.caster(), leftOut);
    }
    known.lastLeftOut = leftOut;
    return choice.streams();
  }

  private @Nullable StreamSource keep(MountpointPatterns patterns, String station) {
    StreamSource known = Objects.requireNonNull(listed.get(patterns)).byStation.get(station);
    return known != null ? known : patterns.find(station);
  }

  /** Whether the configuration names the station directly, and not through a pattern. */
  boolean names(String station) {
    return named.containsKey(station);
  }

  /** The warnings about the coordinates file that can be given without a sourcetable. */
  public List<String> coordinatesWarnings() {
    return surveyed.warnings(config.patterns().isEmpty() ? namedStations() : null);
  }

  /**
   * The stations that are named directly or found in files, without those that only give orbits.
   */
  public List<String> namedStations() {
    return named.values().stream()
        .filter(source -> !source.options().ephemeridesOnly())
        .map(Source::name)
        .toList();
  }

  /** Identifies a stream by host, port and mountpoint, whatever login is used for it. */
  private static List<String> address(StreamSource stream) {
    return List.of(stream.url().server().authority(), stream.url().mountpoint());
  }

  private void addFiles(FileSource source) {
    StationOptions options = source.options();
    ReadOptions reading =
        new ReadOptions(options.date(), options.settings().leapSeconds(), ObservationFilter.NONE);
    InputSet inputs =
        InputSet.scan(
                source.paths(), options.navigation(), new NavigationCache(cacheFolder), reading)
            .requireObservations();
    inputs.problems().forEach(problem -> LOG.warn("{}", problem));
    List<StationFiles> stations =
        source.station() == null
            ? inputs.stations()
            : List.of(inputs.join(source.station(), inputs.observationFiles()));
    for (StationFiles files : stations) {
      List<FileProblem> beforeAnyEpoch =
          new Source.Files(files.withoutNavigation(), options).search(epoch -> true).damage();
      if (!beforeAnyEpoch.isEmpty() && stations.size() == 1) {
        throw new BadInputException(beforeAnyEpoch.get(0).toString());
      }
      add(new Source.Files(files, options));
    }
  }

  private void add(Source source) {
    if (named.put(source.name(), source) != null) {
      throw new BadInputException(
          "two sources have the station name "
              + source.name()
              + "; give one of them its own name in the configuration");
    }
  }
}
