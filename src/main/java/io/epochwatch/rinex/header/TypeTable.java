package io.epochwatch.rinex.header;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.line.HeaderLine;
import io.epochwatch.rinex.line.Line;
import io.epochwatch.rinex.line.Warnings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects the observation types and scale factors of each satellite system from a RINEX header
 * ({@code SYS / # / OBS TYPES}, {@code SYS / SCALE FACTOR} and their RINEX 2 forms). The order of
 * the types gives the meaning of each column of observations.
 */
public final class TypeTable {
  /** Stands for every system, as in RINEX 2. */
  private static final char ANY = '*';

  private static final int MAX_TYPES = 999;

  private final double version;
  private final Map<Character, List<String>> names = new HashMap<>();
  private final Map<Character, Integer> declared = new HashMap<>();

  /**
   * The scale factors. A key is a system's letter followed by a type, or the letter alone for all
   * of its types.
   */
  private final Map<String, Integer> factors = new HashMap<>();

  private char continued = ANY;
  private int continuedFactor = 1;

  TypeTable(double version) {
    this.version = version;
  }

  void readTypes(HeaderLine line, Line where) {
    if (!line.text(0, 6).isEmpty() && !repeatsSystemAndCount(line)) {
      continued = version < 3 ? ANY : line.letter(0);
      names.put(continued, new ArrayList<>());
      declared.put(continued, (int) line.number(1, 6));
    }
    List<String> list = names.get(continued);
    if (list == null) {
      throw where.damage("observation types are continued before they begin");
    }
    list.addAll(line.words(6, HeaderLine.LABEL_COLUMN));
    if (list.size() > MAX_TYPES) {
      throw where.damage("there are more than " + MAX_TYPES + " observation types");
    }
  }

  /** Some writers begin a continuation line with the system and the count once more. */
  private boolean repeatsSystemAndCount(HeaderLine line) {
    List<String> soFar = names.getOrDefault(continued, List.of());
    int count = declared.getOrDefault(continued, 0);
    return (version < 3 || line.letter(0) == continued)
        && line.number(1, 6) == count
        && soFar.size() < count
        && Collections.disjoint(soFar, line.words(6, HeaderLine.LABEL_COLUMN));
  }

  void readFactors(HeaderLine line, Line where) {
    if (!line.text(0, 6).isEmpty()) {
      continued = version < 3 ? ANY : line.letter(0);
      continuedFactor = (int) line.number(1, 6);
      if (continuedFactor < 1) {
        throw where.damage("the scale factor " + where.quote(1, 6) + " is not a positive number");
      }
    }
    List<String> types = line.words(version < 3 ? 12 : 10, HeaderLine.LABEL_COLUMN);
    for (String type : types.isEmpty() ? List.of("") : types) {
      if (type.length() <= 3 && factors.size() < MAX_TYPES * GnssSystem.ALL.size()) {
        factors.put(continued + type, continuedFactor);
      }
    }
  }

  /** Call after the last header line. */
  public void check(Line where, Warnings warnings) {
    if (names.isEmpty()) {
      throw where.damage("the header declares no observation types");
    }
    for (Map.Entry<Character, List<String>> entry : names.entrySet()) {
      int listed = entry.getValue().size();
      int count = declared.getOrDefault(entry.getKey(), listed);
      if (count != listed) {
        warnings.add(where, "the header counts " + count + " types but lists " + listed);
      }
      for (String name : entry.getValue()) {
        if (Collections.frequency(entry.getValue(), name) > 1) {
          warnings.add(where, "the header lists the type " + name + " twice");
        }
      }
    }
  }

  /** The number of columns of a satellite with this letter, even of a system unknown to us. */
  public int count(char letter) {
    return names.getOrDefault(version < 3 ? ANY : letter, List.of()).size();
  }

  public List<ObservationType> types(GnssSystem system) {
    List<ObservationType> types = new ArrayList<>();
    List<String> listed = names.getOrDefault(keyOf(system), List.of());
    for (String name : listed) {
      ObservationType type = ObservationType.parse(system, name, version);
      String code = onlyCodeOnBand(name, listed);
      Signal signal = code == null ? null : ObservationType.parse(system, code, version).signal();
      types.add(signal == null ? type : new ObservationType(name, type.kind(), signal));
    }
    return List.copyOf(types);
  }

  /**
   * For a phase, Doppler or strength type before RINEX 2.12, which names only its band: the code
   * type on that band, if there is exactly one. That code decides which signal is meant.
   */
  private @Nullable String onlyCodeOnBand(String name, List<String> listed) {
    if (version > 2.115 || name.length() != 2 || "LDS".indexOf(name.charAt(0)) < 0) {
      return null;
    }
    String civil = "C" + name.charAt(1);
    String precise = "P" + name.charAt(1);
    if (listed.contains(civil) == listed.contains(precise)) {
      return null;
    }
    return listed.contains(civil) ? civil : precise;
  }

  /** What the file's values of this type have been multiplied by. */
  public int factor(GnssSystem system, String type) {
    String key = String.valueOf(keyOf(system));
    return factors.getOrDefault(key + type, factors.getOrDefault(key, 1));
  }

  private char keyOf(GnssSystem system) {
    return version < 3 ? ANY : system.letter();
  }
}
