package io.epochwatch.anubis;

import io.epochwatch.gnss.Vector3;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A row of an xtr file, split on blanks as scripts split it. */
record XtrRow(String id, String text, List<MatchResult> fields) {
  private static final Pattern FIELD = Pattern.compile("\\S+");
  private static final int PREFIX = 27;

  /**
   * The rows after the first line, in order. An id is the section's first word, the mark and key,
   * and the time of a row of detail; a repeat of an id gets a number.
   */
  static Map<String, XtrRow> parse(String xtr) {
    Map<String, XtrRow> rows = new LinkedHashMap<>();
    Map<String, Integer> repeats = new HashMap<>();
    String section = "";
    for (String line : xtr.lines().skip(1).toList()) {
      section = line.startsWith("#======") ? line.split(" ", -1)[1] : section;
      String key = line.isEmpty() ? "(empty)" : line.substring(0, 7).stripTrailing();
      String id = section + " " + key + (line.startsWith(" ") ? line.substring(18, PREFIX) : "");
      int repeat = repeats.merge(id, 1, Integer::sum);
      id += repeat > 1 ? " #" + repeat : "";
      Matcher fields = FIELD.matcher(line).region(Math.min(PREFIX, line.length()), line.length());
      List<MatchResult> found = new ArrayList<>();
      while (fields.find()) {
        found.add(fields.toMatchResult());
      }
      rows.put(id, new XtrRow(id, line, found));
    }
    return rows;
  }

  /** Counted from 1, after the key and the time. */
  String field(int number) {
    return fields.get(number - 1).group();
  }

  double number(int field) {
    return Double.parseDouble(field(field));
  }

  /** The first three fields. */
  Vector3 position() {
    return new Vector3(number(1), number(2), number(3));
  }
}
