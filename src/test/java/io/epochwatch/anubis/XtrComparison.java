package io.epochwatch.anubis;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Compares our xtr file with Anubis's, row by row and field by field. */
final class XtrComparison {
  /**
   * A known difference.
   *
   * @param rows matches the ids of {@link XtrRow}
   * @param fields whose values may differ while their columns stay; none if the rows may differ in
   *     any way, or be absent on one side
   */
  record Exemption(String reason, Pattern rows, Set<Integer> fields) {
    static Exemption of(String reason, String rows, Integer... fields) {
      return new Exemption(reason, Pattern.compile(rows), Set.of(fields));
    }
  }

  private static final double COUNT_SHARE = 0.005;
  private static final double MEAN_SHARE = 0.02;
  private static final double PASS_SECONDS = 60;
  private static final double POSITION_METERS = 1.5;

  private final List<Exemption> exemptions;
  private final Set<Exemption> used = new HashSet<>();
  private final List<String> differences = new ArrayList<>();

  XtrComparison(String reference, String ours, List<Exemption> exemptions) {
    this.exemptions = exemptions;
    Map<String, XtrRow> expected = XtrRow.parse(reference);
    Map<String, XtrRow> actual = XtrRow.parse(ours);
    List<String> expectedOrder = common(expected, actual, "only Anubis has ");
    if (!expectedOrder.equals(common(actual, expected, "only we have "))) {
      differences.add("the rows are in another order");
    }
    for (String id : expectedOrder) {
      compare(expected.get(id), actual.get(id));
    }
  }

  List<String> differences() {
    return differences;
  }

  boolean needed(Exemption exemption) {
    return used.contains(exemption);
  }

  private List<String> common(Map<String, XtrRow> one, Map<String, XtrRow> other, String lead) {
    List<String> ids = new ArrayList<>();
    for (String id : one.keySet()) {
      if (other.containsKey(id)) {
        ids.add(id);
      } else if (!isExempt(id, 0)) {
        differences.add(lead + id);
      }
    }
    return ids;
  }

  private void compare(XtrRow expected, XtrRow actual) {
    String id = expected.id();
    if (expected.text().equals(actual.text())) {
      return;
    }
    if (expected.text().length() != actual.text().length()
        || !rightEdges(expected).equals(rightEdges(actual))
        || !samePrefix(expected, actual)) {
      if (!isExempt(id, 0)) {
        differences.add(id + ": the layout differs:\n" + expected.text() + "\n" + actual.text());
      }
      return;
    }
    for (int field = 1; field <= expected.fields().size(); field++) {
      if (!agree(expected, actual, field) && !isExempt(id, field)) {
        differences.add(
            id
                + ", field "
                + field
                + ": "
                + expected.field(field)
                + " became "
                + actual.field(field));
      }
    }
  }

  private static List<Integer> rightEdges(XtrRow row) {
    return row.fields().stream().map(MatchResult::end).toList();
  }

  private static boolean samePrefix(XtrRow expected, XtrRow actual) {
    return isPass(expected)
        ? near(
            seconds(expected.text().substring(19, 27)),
            seconds(actual.text().substring(19, 27)),
            PASS_SECONDS)
        : expected.text().regionMatches(0, actual.text(), 0, 27);
  }

  private static boolean isPass(XtrRow row) {
    return row.id().matches("Summary =(SKY|MSK).*");
  }

  private static boolean agree(XtrRow expected, XtrRow actual, int field) {
    String theirs = expected.field(field);
    String ours = actual.field(field);
    if (isPass(expected) && field == 2) {
      return near(seconds(theirs), seconds(ours), PASS_SECONDS);
    }
    String number = "-?[0-9.]+";
    return theirs.equals(ours)
        || (theirs.matches(number)
            && ours.matches(number)
            && near(expected.number(field), actual.number(field), tolerance(expected, field)));
  }

  private static double tolerance(XtrRow row, int field) {
    String id = row.id();
    double value = Math.abs(row.number(field));
    int point = row.field(field).indexOf('.');
    double digit = point < 0 ? 1 : Math.pow(10, point + 1 - row.field(field).length());
    double ofMean = Math.max(digit, MEAN_SHARE * value);
    double ofCount = Math.max(digit, COUNT_SHARE * value);
    if (id.equals("Summary =TOTSUM")) {
      return field == 5 ? 1 : field == 10 ? COUNT_SHARE * row.number(7) : field > 5 ? ofCount : 0;
    } else if (id.matches("Summary =...SUM")) {
      return field > 15 ? ofMean : 0;
    } else if (isPass(row)) {
      return field == 3 ? 2 * PASS_SECONDS / 3600 : 2 * PASS_SECONDS / 30;
    } else if (id.startsWith("Summary =")) {
      // The observations without an elevation are a few of many, and are judged against the many.
      return field == 1 ? 0 : field == 8 ? COUNT_SHARE * row.number(3) : ofCount;
    } else if (id.startsWith("Estimated =XYZ")) {
      return field <= 3 ? POSITION_METERS : 0;
    } else if (id.startsWith("Estimated =BLH")) {
      return field == 3 ? POSITION_METERS : field < 3 ? POSITION_METERS / 111e3 : 0;
    } else if (id.startsWith("Elevation")) {
      return 1;
    }
    return id.startsWith("Code") || id.startsWith("Signal") ? ofMean : 0;
  }

  private static double seconds(String time) {
    return LocalTime.parse(time).toSecondOfDay();
  }

  private static boolean near(double a, double b, double tolerance) {
    return Math.abs(a - b) <= tolerance + 1e-9;
  }

  /** Field zero stands for the whole row. */
  private boolean isExempt(String id, int field) {
    for (Exemption exemption : exemptions) {
      if ((exemption.fields().isEmpty() || exemption.fields().contains(field))
          && exemption.rows().matcher(id).matches()) {
        used.add(exemption);
        return true;
      }
    }
    return false;
  }
}
