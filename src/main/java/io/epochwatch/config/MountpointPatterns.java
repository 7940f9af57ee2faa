package io.epochwatch.config;

import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.station.StationName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stations of a caster that are picked from its sourcetable. In a pattern {@code *} stands for
 * any text and {@code ?} for one character, and letter case does not matter.
 *
 * @param prefix put before each mountpoint to name its station
 */
public record MountpointPatterns(
    String caster,
    Server server,
    List<String> include,
    List<String> exclude,
    String prefix,
    StationOptions options) {

  public static boolean isPattern(String mountpoint) {
    return mountpoint.contains("*") || mountpoint.contains("?");
  }

  /** The matching streams, but for those in another format and those that wait for a position. */
  public List<StreamSource> select(Sourcetable table) {
    return table.streams().stream()
        .filter(row -> row.mayBeRtcm3() && (!row.needsGga() || options.gga() != null))
        .map(Sourcetable.Stream::mountpoint)
        .distinct()
        .flatMap(name -> Stream.ofNullable(find(prefix + name)))
        .toList();
  }

  /** The source of a station with this name, if the patterns would pick it. */
  public @Nullable StreamSource find(String station) {
    String name = station.startsWith(prefix) ? station.substring(prefix.length()) : "";
    boolean picked =
        !name.isEmpty()
            && StationName.isValid(station)
            && include.stream().anyMatch(pattern -> matches(pattern, name))
            && exclude.stream().noneMatch(pattern -> matches(pattern, name));
    return picked ? new StreamSource(station, caster, new SourceUrl(server, name), options) : null;
  }

  /** Goes back only to the last star, so no pattern takes more than quadratic time. */
  public static boolean matches(String pattern, String name) {
    int inPattern = 0;
    int inName = 0;
    int star = -1;
    int starInName = 0;
    while (inName < name.length()) {
      if (pattern.startsWith("*", inPattern)) {
        star = inPattern++;
        starInName = inName;
      } else if (pattern.startsWith("?", inPattern)
          || pattern.regionMatches(true, inPattern, name, inName, 1)) {
        inPattern++;
        inName++;
      } else if (star >= 0) {
        inPattern = star + 1;
        inName = ++starInName;
      } else {
        return false;
      }
    }
    return pattern.chars().skip(inPattern).allMatch(rest -> rest == '*');
  }
}
