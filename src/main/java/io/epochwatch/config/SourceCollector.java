package io.epochwatch.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Text;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the lists of streams, mountpoint patterns and files to monitor, for {@link Config}. It
 * reads them from the file's {@code casters} and {@code stations} and from the command line's
 * SOURCE arguments, and rejects two stations with the same name.
 */
final class SourceCollector {
  private static final List<String> SERVER_KEYS =
      List.of(
          "user", "password", "password-env", "password-file", "ntrip-version", "ca-file", "proxy");
  private static final List<String> CASTER_KEYS =
      keys(SERVER_KEYS, "url", "name", "mountpoints", "exclude", "prefix", "stations");
  private static final List<String> MOUNTPOINT_KEYS = keys(List.of(), "mountpoint", "name");
  private static final List<String> STREAM_KEYS = keys(SERVER_KEYS, "source", "name", "caster");
  private static final List<String> FILE_KEYS = keys(List.of(), "source", "name");

  final List<StreamSource> streams = new ArrayList<>();
  final List<MountpointPatterns> patterns = new ArrayList<>();
  final List<FileSource> files = new ArrayList<>();

  private final StationOptions defaults;
  private final @Nullable HttpProxy proxy;
  private final Map<String, String> placeOfName = new HashMap<>();

  SourceCollector(StationOptions defaults, @Nullable HttpProxy proxy) {
    this.proxy = proxy;
    this.defaults = defaults;
  }

  private static List<String> keys(List<String> more, String... own) {
    return Stream.of(List.of(own), more, StationOptions.KEYS).flatMap(Collection::stream).toList();
  }

  /**
   * The message for a missing file. A path with an {@code @} is not quoted, because it may be a URL
   * with a password whose scheme was forgotten.
   */
  static String noSuchFile(String path) {
    return path.contains("@")
        ? "a source is neither a file nor a URL that starts with ntrip://, ntrips:// or tcp://"
        : Text.excerpt(path) + ": no such file or folder";
  }

  /** An entry of {@code casters}. */
  void addCaster(YamlValue entry) {
    YamlMapping caster = entry.mapping().allow(CASTER_KEYS);
    YamlValue address = caster.require("url");
    SourceUrl url = url(address);
    if (!url.mountpoint().isEmpty() || url.server().scheme() == Server.Scheme.TCP) {
      throw address.expected("ntrip://host[:port] or ntrips://host[:port], with no mountpoint");
    }
    Server server = server(url.server(), caster);
    MountpointPatterns picked =
        new MountpointPatterns(
            caster.get("name", SourceCollector::name, server.authority()),
            server,
            texts(caster, "mountpoints").stream().filter(MountpointPatterns::isPattern).toList(),
            texts(caster, "exclude"),
            caster.get("prefix", SourceCollector::name, ""),
            options(defaults, caster));
    if (caster.list("mountpoints").isEmpty() && caster.list("stations").isEmpty()) {
      throw entry.refuse("the caster has no mountpoints and no stations; ['*'] takes them all");
    }
    addMountpoints(caster, picked);
    if (!picked.include().isEmpty()) {
      patterns.add(picked);
    }
  }

  private void addMountpoints(YamlMapping caster, MountpointPatterns picked) {
    List<String> described = new ArrayList<>();
    for (YamlValue entry : caster.list("stations")) {
      YamlMapping station = entry.mapping().allow(MOUNTPOINT_KEYS);
      YamlValue mountpoint = station.require("mountpoint");
      if (MountpointPatterns.isPattern(mountpoint.text())) {
        throw mountpoint.expected("one mountpoint; patterns go under mountpoints");
      }
      described.add(mountpoint.text());
      StationOptions options = options(picked.options(), station);
      addMountpoint(picked, mountpoint, station.get("name", SourceCollector::name), options);
    }
    for (YamlValue mountpoint : caster.list("mountpoints")) {
      String text = mountpoint.text();
      if (!MountpointPatterns.isPattern(text) && !described.contains(text)) {
        addMountpoint(picked, mountpoint, null, picked.options());
      }
    }
  }

  private void addMountpoint(
      MountpointPatterns caster,
      YamlValue mountpoint,
      @Nullable String name,
      StationOptions options) {
    String station = Objects.requireNonNullElse(name, caster.prefix() + mountpoint.text());
    SourceUrl url = new SourceUrl(caster.server(), mountpoint.text());
    addStream(mountpoint.place(), station, caster.caster(), url, options);
  }

  /** An entry of {@code stations}: a source alone, or a mapping that has one. */
  void addStation(YamlValue entry) {
    YamlMapping station = entry.isMapping() ? entry.mapping() : new YamlMapping(entry, List.of());
    station.allow(STREAM_KEYS);
    YamlValue source = entry.isMapping() ? station.require("source") : entry;
    String name = station.get("name", SourceCollector::name);
    StationOptions options = options(defaults, station);
    if (source.list().size() == 1 && SourceUrl.looksLikeUrl(source.list().get(0).text())) {
      SourceUrl given = url(source.list().get(0));
      SourceUrl url = new SourceUrl(server(given.server(), station), given.mountpoint());
      addStream(source.place(), name, station.get("caster", SourceCollector::name), url, options);
      return;
    }
    station.allow(FILE_KEYS);
    if (source.list().isEmpty()) {
      throw source.expected("a URL, a file, a folder or a list of files");
    }
    if (name != null) {
      reserveName(name, source.place());
    }
    files.add(new FileSource(name, paths(source.list()), options));
  }

  /** The SOURCE arguments. Their files are read as one set, as {@code check} reads them. */
  void addArguments(List<String> arguments) {
    List<Path> paths = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      String place = "source " + (i + 1) + " of the command line";
      if (!SourceUrl.looksLikeUrl(argument)) {
        paths.add(existing(argument));
        continue;
      }
      SourceUrl url;
      try {
        url = SourceUrl.parse(argument);
      } catch (BadInputException e) {
        throw new BadInputException(place + ": " + e.getMessage(), e);
      }
      addStream(
          place,
          null,
          null,
          new SourceUrl(url.server().through(proxy), url.mountpoint()),
          defaults);
    }
    if (!paths.isEmpty()) {
      files.add(new FileSource(null, List.copyOf(paths), defaults));
    }
  }

  private StationOptions options(StationOptions outer, YamlMapping given) {
    return outer
        .overriddenBy(given)
        .withNavigation(NavigationOption.in(given, outer.navigation(), proxy));
  }

  private static Path existing(String argument) {
    try {
      if (Files.exists(Path.of(argument))) {
        return Path.of(argument);
      }
    } catch (InvalidPathException e) {
      throw new BadInputException(noSuchFile(argument));
    }
    throw new BadInputException(noSuchFile(argument));
  }

  private void addStream(
      String place,
      @Nullable String name,
      @Nullable String casterName,
      SourceUrl url,
      StationOptions options) {
    Server server = url.server();
    String caster = Objects.requireNonNullElse(casterName, server.authority());
    String mountpoint = url.mountpoint();
    boolean raw = server.scheme() == Server.Scheme.TCP;
    if (!raw && mountpoint.isEmpty()) {
      throw new BadInputException(
          place + ": the URL names no mountpoint; 'epochwatch sourcetable URL' lists them");
    }
    if (MountpointPatterns.isPattern(mountpoint)) {
      if (name != null) {
        throw new BadInputException(place + ": a pattern's stations cannot share one name");
      }
      patterns.add(
          new MountpointPatterns(caster, server, List.of(mountpoint), List.of(), "", options));
      return;
    }
    String ownName = raw ? server.host().replace(':', '_') + "_" + server.port() : mountpoint;
    String station = Objects.requireNonNullElse(name, ownName.replace('/', '_'));
    if (!StationName.isValid(station)) {
      throw new BadInputException(place + ": the mountpoint cannot be a station's name; set name");
    }
    reserveName(station, place);
    streams.add(new StreamSource(station, caster, url, options));
  }

  private void reserveName(String station, String place) {
    String first = placeOfName.putIfAbsent(station, place);
    if (first != null) {
      throw new BadInputException(
          place
              + ": the station name "
              + station
              + " is already used ("
              + first
              + "); give one of the two its own name in the configuration");
    }
  }

  private Server server(Server ofUrl, YamlMapping given) {
    Credentials login = SecretReader.login(ofUrl.credentials(), given);
    if (given.has("ca-file") && ofUrl.scheme() != Server.Scheme.NTRIPS) {
      throw given.require("ca-file").refuse("ca-file needs a URL that starts with ntrips://");
    }
    return new Server(
        ofUrl.scheme(),
        ofUrl.host(),
        ofUrl.port(),
        login,
        given.get("ntrip-version", SourceCollector::version, Server.Version.AUTO),
        given.get("ca-file", YamlValue::existingPath),
        ProxyReader.in(given, proxy));
  }

  private static Server.Version version(YamlValue value) {
    return switch (value.text()) {
      case "1", "1.0" -> Server.Version.V1;
      case "2", "2.0" -> Server.Version.V2;
      case "auto" -> Server.Version.AUTO;
      default -> throw value.expected("1, 2 or auto");
    };
  }

  private static SourceUrl url(YamlValue value) {
    String text = value.text();
    return value.located(() -> SourceUrl.parse(text));
  }

  private static String name(YamlValue value) {
    if (!StationName.isValid(value.text())) {
      throw value.expected(
          "up to 100 letters, digits, spaces and _.:+()#@-, with a letter or digit first");
    }
    return value.text();
  }

  private static List<String> texts(YamlMapping mapping, String key) {
    return mapping.list(key).stream().map(YamlValue::text).toList();
  }

  private static List<Path> paths(List<YamlValue> values) {
    return values.stream().map(YamlValue::existingPath).toList();
  }
}
