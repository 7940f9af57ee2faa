package io.epochwatch.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.epochwatch.ntrip.Gga;
import io.epochwatch.ntrip.Server;
import io.epochwatch.ntrip.SourceUrl;
import io.epochwatch.ntrip.Sourcetable;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the stations to monitor from an NTRIP caster's sourcetable, by the configured wildcard
 * patterns such as {@code *DEU0}. In a pattern, {@code *} stands for any text and {@code ?} for one
 * character, and letter case does not matter.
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

  private static final Pattern FORBIDDEN_IN_NAMES = Pattern.compile("[/&!$%',=~|\\[\\]]");

  public static boolean isPattern(String mountpoint) {
    return mountpoint.contains("*") || mountpoint.contains("?");
  }

  /**
   * The result of matching the patterns against a sourcetable.
   *
   * @param leftOut the matching mountpoints that cannot be monitored, by the reason in words
   */
  public record Choice(List<StreamSource> streams, SortedMap<String, List<String>> leftOut) {
    /** One line with the number for each reason and an example; empty if nothing was left out. */
    public String describeLeftOut() {
      int count = leftOut.values().stream().mapToInt(List::size).sum();
      if (count == 0) {
        return "";
      }
      return leftOut.entrySet().stream()
          .map(
              reason ->
                  reason.getValue().size()
                      + " "
                      + reason.getKey()
                      + " ("
                      + Text.excerpt(reason.getValue().get(0))
                      + (reason.getValue().size() > 1 ? " and others)" : ")"))
          .collect(
              Collectors.joining(
                  ", ",
                  count
                      + " of "
                      + Text.count(count + streams.size(), "matching stream")
                      + " left out: ",
                  ""));
    }
  }

  public Choice choose(Sourcetable table) {
    Map<String, StreamSource> streams = new LinkedHashMap<>();
    SortedMap<String, List<String>> leftOut = new TreeMap<>();
    // If two mountpoints give the same station name, the one that needs no character replaced gets
    // it.
    List<Sourcetable.Stream> rows =
        table.streams().stream()
            .filter(row -> selects(row.mountpoint(), UnaryOperator.identity()))
            .sorted(
                Comparator.comparing(
                    row -> !toStationName(row.mountpoint()).equals(row.mountpoint())))
            .toList();
    for (Sourcetable.Stream row : rows) {
      String station = prefix + toStationName(row.mountpoint());
      StreamSource existing = streams.get(station);
      String reason =
          existing == null
              ? reasonToSkip(row, station)
              : existing.url().mountpoint().equals(row.mountpoint())
                  ? ""
                  : "whose station name is taken";
      if (!reason.isEmpty()) {
        leftOut.computeIfAbsent(reason, unused -> new ArrayList<>()).add(row.mountpoint());
      } else if (existing == null) {
        SourceUrl url =
            new SourceUrl(
                server,
                row.mountpoint(),
                row.latin1() && !US_ASCII.newEncoder().canEncode(row.mountpoint()));
        streams.put(station, new StreamSource(station, caster, url, optionsFor(row)));
      }
    }
    return new Choice(List.copyOf(streams.values()), leftOut);
  }

  /** The matching streams that can be monitored. */
  public List<StreamSource> select(Sourcetable table) {
    return choose(table).streams();
  }

  private String reasonToSkip(Sourcetable.Stream row, String station) {
    if (!row.mayBeRtcm3()) {
      return "in another format than RTCM 3";
    }
    if (row.switchesToNearestBase()) {
      return "switching to whichever base is nearest";
    }
    if (row.needsGga() && !row.singleBase() && options.gga() == null) {
      return "from a network that needs a position in gga";
    }
    return StationName.isValid(station) ? "" : "with a name that no station can have";
  }

  /**
   * The options for a stream. If it requires a GGA and none is configured, its own position from
   * the sourcetable is sent.
   */
  private StationOptions optionsFor(Sourcetable.Stream row) {
    Double latitude = row.latitudeDegrees();
    Double longitude = row.longitudeDegrees();
    if (!row.needsGga()
        || options.gga() != null
        || options.ggaTurnedOff()
        || latitude == null
        || longitude == null
        || Math.abs(latitude) > 90) {
      return options;
    }
    return options.withGga(new Gga(latitude, Math.IEEEremainder(longitude, 360), 0));
  }

  /**
   * The source that a station would have if its name matches the patterns, or null. It is for
   * stations that the sourcetable does not list now.
   */
  public @Nullable StreamSource find(String station) {
    String name = station.startsWith(prefix) ? station.substring(prefix.length()) : "";
    boolean picked =
        !name.isEmpty()
            && StationName.isValid(station)
            && selects(name, MountpointPatterns::toStationName);
    return picked ? new StreamSource(station, caster, new SourceUrl(server, name), options) : null;
  }

  /**
   * Whether some station of these patterns could match a filter, whatever the sourcetable lists.
   */
  public boolean mayMatch(String filter) {
    if (!isPattern(filter)) {
      return filter.regionMatches(true, 0, prefix, 0, prefix.length())
          && find(prefix + filter.substring(prefix.length())) != null;
    }
    return include.stream().anyMatch(pattern -> overlap(prefix + toStationName(pattern), filter));
  }

  /** Whether any name matches both wildcard patterns. */
  private static boolean overlap(String one, String other) {
    // reached[i][j]: some text matches both the first i characters of one and the first j of the
    // other.
    boolean[][] reached = new boolean[one.length() + 2][other.length() + 2];
    reached[0][0] = true;
    for (int i = 0; i <= one.length(); i++) {
      for (int j = 0; j <= other.length(); j++) {
        boolean star = one.startsWith("*", i) || other.startsWith("*", j);
        boolean same =
            one.startsWith("?", i)
                || other.startsWith("?", j)
                || one.regionMatches(true, i, other, j, 1);
        reached[i + 1][j] |= reached[i][j] && star;
        reached[i][j + 1] |= reached[i][j] && star;
        reached[i + 1][j + 1] |= reached[i][j] && same;
      }
    }
    return reached[one.length()][other.length()];
  }

  private boolean selects(String name, UnaryOperator<String> spelling) {
    return include.stream().anyMatch(pattern -> matches(spelling.apply(pattern), name))
        && exclude.stream().noneMatch(pattern -> matches(spelling.apply(pattern), name));
  }

  /**
   * Replaces each character that mountpoints may have, but station names may not, with an
   * underscore.
   */
  private static String toStationName(String mountpoint) {
    return FORBIDDEN_IN_NAMES.matcher(mountpoint).replaceAll("_");
  }

  /**
   * Matches a name against a wildcard pattern. It backtracks only to the last star, so it takes
   * quadratic time at worst.
   */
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
