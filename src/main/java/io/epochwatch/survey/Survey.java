package io.epochwatch.survey;

import io.epochwatch.station.Expectation;
import io.epochwatch.station.StationName;
import io.epochwatch.text.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The contents of a coordinates file (CSV or SINEX), which lists the stations' surveyed positions
 * and equipment, and the rule that gives its rows to stations.
 *
 * <p>A row belongs to the station of its name, in any letter case. If there is none and the name
 * has four characters, as in SINEX, it belongs to the station whose name begins with it and that
 * has no row of its own. If there are several such stations, the row is used for none of them,
 * since they may be different antennas.
 *
 * @param file the file's name, for messages
 * @param warnings what was passed over or looks wrong in the file
 */
public record Survey(String file, List<Row> rows, List<String> warnings) {
  public static final Survey NONE = new Survey("", List.of(), List.of());

  private static final int NAMES_LISTED = 5;

  /** What the file states about one station. */
  public record Row(String name, Expectation expected) {}

  /**
   * The rows by the stations that they belong to.
   *
   * @param warnings the file's own, then the rows and the stations that were left over
   */
  public record Match(Map<String, Expectation> byStation, List<String> warnings) {
    public Expectation of(String station) {
      return byStation.getOrDefault(station, Expectation.NONE);
    }
  }

  public Survey {
    rows = List.copyOf(rows);
    warnings = List.copyOf(warnings);
  }

  /** Whether this is anything but {@link #NONE}. */
  public boolean isGiven() {
    return !file.isEmpty() || !rows.isEmpty() || !warnings.isEmpty();
  }

  public Match match(Collection<String> stations) {
    if (rows.isEmpty()) {
      return new Match(Map.of(), warnings);
    }
    TreeSet<String> withoutRow = new TreeSet<>(stations);
    Map<String, List<String>> byName = group(withoutRow, Integer.MAX_VALUE);
    Map<String, Expectation> matched = new HashMap<>();
    List<Row> leftOver = new ArrayList<>();
    for (Row row : rows) {
      List<String> named = byName.getOrDefault(key(row.name()), List.of());
      named.forEach(station -> matched.put(station, row.expected()));
      if (named.isEmpty()) {
        leftOver.add(row);
      }
    }
    withoutRow.removeAll(matched.keySet());

    Map<String, List<String>> byCode = group(withoutRow, StationName.SHORT_LENGTH);
    List<String> messages = new ArrayList<>(warnings);
    List<String> unused = new ArrayList<>();
    for (Row row : leftOver) {
      List<String> candidates = byCode.getOrDefault(key(row.name()), List.of());
      if (candidates.isEmpty()) {
        unused.add(row.name());
      } else if (candidates.size() == 1) {
        matched.put(candidates.get(0), row.expected());
      } else {
        messages.add(
            file
                + ": "
                + Text.excerpt(row.name())
                + " matches several stations ("
                + list(candidates)
                + ") and is used for none; give each its own row under its full name");
      }
      candidates.forEach(withoutRow::remove);
    }
    if (!unused.isEmpty()) {
      messages.add(file + ": no station matches " + countAndList(unused, "row"));
    }
    if (!withoutRow.isEmpty()) {
      messages.add(file + ": no row matches " + countAndList(withoutRow, "station"));
    }
    return new Match(Map.copyOf(matched), List.copyOf(messages));
  }

  /** A name as it is compared. Some systems save a letter and its accent as two characters. */
  static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
  }

  /** The stations by the first characters of their keys. */
  private static Map<String, List<String>> group(Collection<String> stations, int length) {
    Map<String, List<String>> groups = new HashMap<>();
    for (String station : stations) {
      String key = key(station);
      groups
          .computeIfAbsent(key.substring(0, Math.min(length, key.length())), k -> new ArrayList<>())
          .add(station);
    }
    return groups;
  }

  static String countAndList(Collection<String> names, String noun) {
    return Text.count(names.size(), noun) + " (" + list(names) + ")";
  }

  private static String list(Collection<String> names) {
    return names.stream().limit(NAMES_LISTED).map(Text::excerpt).collect(Collectors.joining(", "))
        + (names.size() > NAMES_LISTED ? " and others" : "");
  }
}
