package io.epochwatch.config;

import io.epochwatch.download.NavigationSources;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.ntrip.HttpProxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The whole configuration of Epochwatch, loaded from the YAML file and the command line: the
 * stations to monitor, and the settings of ingest, Kafka, HTTP, reports and notifications. {@code
 * docs/reference/configuration.md} describes each key.
 *
 * @param streams the stations that are read over NTRIP or TCP
 * @param patterns the stations that are chosen from a caster's sourcetable
 * @param coordinates the file that states what each station should send; null for none
 * @param antex the files of antenna models, of which a later one wins
 * @param reports null if no reports are to be written
 * @param origin the file and the options that it was loaded from, for {@link #reload}
 */
public record Config(
    List<StreamSource> streams,
    List<MountpointPatterns> patterns,
    List<FileSource> files,
    @Nullable Path coordinates,
    List<Path> antex,
    IngestSection ingest,
    KafkaSection kafka,
    HttpSection http,
    @Nullable ReportsSection reports,
    NotifySection notifications,
    Origin origin) {
  /**
   * The command-line options that a configuration is loaded from.
   *
   * @param date replaces the date in the file's defaults, as {@code speed} does the speed. A
   *     caster's or station's own value still wins
   * @param proxy the value of --proxy, which replaces the file's default proxy
   * @param navigation the values of --nav, which replace the {@code nav} in the file's defaults
   */
  public record Origin(
      @Nullable Path file,
      List<String> sources,
      @Nullable LocalDate date,
      @Nullable Double speed,
      @Nullable String proxy,
      List<String> navigation) {
    public Origin(
        @Nullable Path file,
        List<String> sources,
        @Nullable LocalDate date,
        @Nullable Double speed) {
      this(file, sources, date, speed, null, List.of());
    }

    /** Leaves out the sources, the proxy and the addresses, which may hold passwords. */
    @Override
    public String toString() {
      return "Origin[" + file + ", " + sources.size() + " sources]";
    }
  }

  public Config {
    streams = List.copyOf(streams);
    patterns = List.copyOf(patterns);
    files = List.copyOf(files);
    antex = List.copyOf(antex);
  }

  /** Reads the file, if there is one, and adds the command line's SOURCE arguments. */
  public static Config load(
      @Nullable Path file, List<String> sources, @Nullable LocalDate date, @Nullable Double speed) {
    return load(new Origin(file, List.copyOf(sources), date, speed));
  }

  public static Config load(Origin origin) {
    if (origin.speed() != null && !(origin.speed() > 0)) {
      throw new BadInputException("--speed must be above 0");
    }
    return load(origin, System.getenv(), true);
  }

  /**
   * Loads the file without its casters and stations, so that a role that reads no stream needs none
   * of their passwords.
   */
  public static Config loadWithoutSources(@Nullable Path file) {
    return loadWithoutSources(file, null);
  }

  /** The same, with what --proxy gives. */
  public static Config loadWithoutSources(@Nullable Path file, @Nullable String proxy) {
    return load(new Origin(file, List.of(), null, null, proxy, List.of()), System.getenv(), false);
  }

  /** A configuration of these streams alone. */
  public static Config of(List<StreamSource> streams) {
    return new Config(
        streams,
        List.of(),
        List.of(),
        null,
        List.of(),
        IngestSection.DEFAULT,
        KafkaSection.DEFAULT,
        HttpSection.DEFAULT,
        null,
        NotifySection.NONE,
        new Origin(null, List.of(), null, null));
  }

  /** Reads the file and its secrets again, with or without its casters and stations. */
  public Config reload(boolean withSources) {
    return origin.file() == null ? this : load(origin, System.getenv(), withSources);
  }

  public boolean hasSources() {
    return !streams.isEmpty() || !patterns.isEmpty() || !files.isEmpty();
  }

  static Config load(Origin origin, Map<String, String> environment, boolean withSources) {
    YamlMapping top =
        origin.file() == null ? null : new YamlDocument(origin.file(), environment).parse();
    StationOptions defaults = top == null ? StationOptions.DEFAULT : defaults(top);
    HttpProxy proxy =
        origin.proxy() != null
            ? ProxyReader.ofFlag(origin.proxy())
            : top != null && withSources ? ProxyReader.in(top, null) : null;
    if (withSources) {
      defaults = defaults.withNavigation(defaultNavigation(origin, top, proxy));
    }
    SourceCollector sources =
        new SourceCollector(defaults.overriddenBy(origin.date(), origin.speed()), proxy);
    if (top != null && withSources) {
      top.list("casters").forEach(sources::addCaster);
      top.list("stations").forEach(sources::addStation);
    }
    sources.addArguments(origin.sources());
    return new Config(
        sources.streams,
        sources.patterns,
        sources.files,
        top == null || !withSources ? null : top.get("coordinates", YamlValue::existingPath),
        top == null || !withSources
            ? List.of()
            : top.list("antex").stream().map(YamlValue::existingPath).toList(),
        section(top, "ingest", IngestSection::read, IngestSection.DEFAULT),
        section(top, "kafka", KafkaSection::read, KafkaSection.DEFAULT),
        section(top, "http", HttpSection::read, HttpSection.DEFAULT),
        top == null ? null : top.get("reports", value -> ReportsSection.read(value.mapping())),
        top == null ? NotifySection.NONE : NotifySection.read(top, origin.proxy()),
        origin);
  }

  private static NavigationSources defaultNavigation(
      Origin origin, @Nullable YamlMapping top, @Nullable HttpProxy proxy) {
    if (origin.navigation().isEmpty()) {
      NavigationSources none = NavigationSources.NONE;
      return section(top, "defaults", own -> NavigationOption.in(own, none, proxy), none);
    }
    NavigationSources given = NavigationSources.ofFlags(origin.navigation(), proxy);
    for (Path path : given.paths()) {
      if (!Files.exists(path)) {
        throw new BadInputException("--nav: " + SourceCollector.noSuchFile(path.toString()));
      }
    }
    return given;
  }

  private static <T> T section(
      @Nullable YamlMapping top, String key, Function<YamlMapping, T> reader, T fallback) {
    return top == null ? fallback : top.get(key, value -> reader.apply(value.mapping()), fallback);
  }

  private static StationOptions defaults(YamlMapping top) {
    top.allow(
        "casters",
        "stations",
        "defaults",
        "proxy",
        "leap-seconds",
        "coordinates",
        "antex",
        "ingest",
        "kafka",
        "http",
        "notify",
        "heartbeat",
        "reports");
    List<LocalDate> leaps = top.list("leap-seconds").stream().map(Config::dayAfterLeap).toList();
    StationOptions base = StationOptions.DEFAULT.withLeapSeconds(LeapSeconds.BUILT_IN.with(leaps));
    return section(top, "defaults", own -> base.overriddenBy(own.allow(StationOptions.KEYS)), base);
  }

  private static LocalDate dayAfterLeap(YamlValue value) {
    if (value.date().getDayOfMonth() != 1) {
      throw value.expected("the day after the leap second, such as 2017-01-01");
    }
    return value.date();
  }
}
