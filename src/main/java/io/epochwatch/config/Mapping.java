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

/** The keys of one YAML mapping, with {@code <<} merged in and duplicates refused. */
final class Mapping {
  private final Value whole;
  private final Map<String, Value> keys = new LinkedHashMap<>();
  private final Map<String, Value> values = new LinkedHashMap<>();

  Mapping(Value whole, List<NodeTuple> entries) {
    this.whole = whole;
    List<Value> merged = new ArrayList<>();
    for (NodeTuple entry : entries) {
      Value key = new Value(whole.document(), "a key", entry.getKeyNode());
      Value value = new Value(whole.document(), key.text(), entry.getValueNode());
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(value.list());
      } else if (values.put(key.text(), value) != null) {
        throw key.refuse("the key" + quoted(key.text()) + " is given twice");
      } else {
        keys.put(key.text(), key);
      }
    }
    for (Value other : merged) {
      Mapping mapping = other.mapping();
      mapping.keys.forEach(keys::putIfAbsent);
      mapping.values.forEach(values::putIfAbsent);
    }
  }

  Mapping allow(String... known) {
    return allow(List.of(known));
  }

  /** Refuses every other key. */
  Mapping allow(Collection<String> known) {
    keys.forEach(
        (name, key) -> {
          if (!known.contains(name)) {
            throw key.refuse(
                "unknown key" + quoted(name) + " in " + whole.key() + "; " + advice(name, known));
          }
        });
    return this;
  }

  Map<String, Value> entries() {
    return values;
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  Value require(String key) {
    Value value = values.get(key);
    if (value == null) {
      throw whole.refuse("the key " + key + " is missing in " + whole.key());
    }
    return value;
  }

  <T> @Nullable T get(String key, Function<Value, T> reader) {
    return has(key) ? reader.apply(require(key)) : null;
  }

  <T> T get(String key, Function<Value, T> reader, T fallback) {
    return has(key) ? reader.apply(require(key)) : fallback;
  }

  List<Value> list(String key) {
    return get(key, Value::list, List.of());
  }

  /** An odd key, or one with no value, may be the rest of a password that lacks its quotes. */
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
