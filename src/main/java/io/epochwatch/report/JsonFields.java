package io.epochwatch.report;

import static io.epochwatch.text.Decimals.number;

import com.fasterxml.jackson.core.JsonGenerator;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.tally.Counts;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Helpers for the JSON report that write its recurring kinds of field: counters, coordinates and
 * lists of strings.
 */
record JsonFields(JsonGenerator json) {
  <E extends Enum<E>> void counts(Counts<E> counts, E[] names) throws IOException {
    for (E name : names) {
      json.writeNumberField(camelCase(name), counts.count(name));
    }
  }

  void xyz(String name, @Nullable Vector3 vector) throws IOException {
    axes(name, vector, "x", "y", "z");
  }

  void enu(String name, @Nullable Enu offset) throws IOException {
    axes(name, offset == null ? null : offset.asVector(), "east", "north", "up");
  }

  private void axes(String name, @Nullable Vector3 vector, String... axes) throws IOException {
    if (vector == null) {
      json.writeNullField(name);
      return;
    }
    json.writeObjectFieldStart(name);
    number(json, axes[0], vector.x(), 4);
    number(json, axes[1], vector.y(), 4);
    number(json, axes[2], vector.z(), 4);
    json.writeEndObject();
  }

  void strings(String name, List<String> values) throws IOException {
    json.writeFieldName(name);
    json.writeArray(values.toArray(new String[0]), 0, values.size());
  }

  /** {@code MISSED_EPOCHS} becomes {@code missedEpochs}. */
  static String camelCase(Enum<?> constant) {
    StringBuilder name = new StringBuilder(constant.name().toLowerCase(Locale.ROOT));
    for (int at = name.indexOf("_"); at >= 0; at = name.indexOf("_")) {
      name.deleteCharAt(at).setCharAt(at, Character.toUpperCase(name.charAt(at)));
    }
    return name.toString();
  }
}
