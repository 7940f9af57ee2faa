package io.epochwatch.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One mapping of the YAML configuration file, with access to its values by key. It applies YAML's
 * {@code <<} merge key, and rejects duplicate keys. For an unknown key it suggests the nearest
 * known one, by Levenshtein distance.
 */
final class YamlMapping {
  private final YamlValue whole;
  private final Map<String, YamlValue> keys = new LinkedHashMap<>();
  private final Map<String, YamlValue> values = new LinkedHashMap<>();

  YamlMapping(YamlValue whole, List<NodeTuple> entries) {
    this.whole = whole;
    List<YamlValue> merged = new ArrayList<>();
    for (NodeTuple entry : entries) {
      YamlValue key = new YamlValue(whole.document(), "a key", entry.getKeyNode());
      YamlValue value = new YamlValue(whole.document(), key.text(), entry.getValueNode());
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(value.list());
      } else if (values.put(key.text(), value) != null) {
        throw key.refuse("the key" + quoted(key.text()) + " is given twice");
      } else {
        keys.put(key.text(), key);
      }
    }
    for (YamlValue other : merged) {
      YamlMapping mapping = other.mapping();
      mapping.keys.forEach(keys::putIfAbsent);
      mapping.values.forEach(values::putIfAbsent);
    }
  }

  YamlMapping allow(String... known) {
    return allow(List.of(known));
  }

  /** Refuses every other key. */
  YamlMapping allow(Collection<String> known) {
    keys.forEach(
        (name, key) -> {
          if (!known.contains(name)) {
            throw key.refuse(
                "unknown key" + quoted(name) + " in " + whole.key() + "; " + advice(name, known));
          }
        });
    return this;
  }

  Map<String, YamlValue> entries() {
    return values;
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  YamlValue require(String key) {
    YamlValue value = values.get(key);
    if (value == null) {
      throw whole.refuse("the key " + key + " is missing in " + whole.key());
    }
    return value;
  }

  <T> @Nullable T get(String key, Function<YamlValue, T> reader) {
    return has(key) ? reader.apply(require(key)) : null;
  }

  <T> T get(String key, Function<YamlValue, T> reader, T fallback) {
    return has(key) ? reader.apply(require(key)) : fallback;
  }

  List<YamlValue> list(String key) {
    return get(key, YamlValue::list, List.of());
  }

  /**
   * The key in quotes for a message, or nothing if it is unusual or has no value. Such a key may be
   * part of an unquoted password.
   */
  private String quoted(String name) {
    boolean plain = name.matches("[A-Za-z][\\w.-]{0,39}") && !require(name).isBlank();
    return plain ? " '" + name + "'" : "";
  }

  private static String advice(String name, Collection<String> known) {
    String typed = name.toLowerCase(Locale.ROOT).replace('_', '-');
    if (typed.length() <= 40) {
      Comparator<String> nearest = Comparator.comparingInt(key -> distance(typed, key));
      for (String key : known.stream().sorted(nearest).toList()) {
        boolean part = typed.length() >= 3 && (key.startsWith(typed) || key.endsWith("-" + typed));
        if (part || distance(typed, key) <= Math.max(1, (key.length() + 2) / 3)) {
          return "did you mean '" + key + "'?";
        }
      }
    }
    return "the keys here are " + String.join(", ", known);
  }

  /** Levenshtein's edit distance. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[b.length()];
  }
}
