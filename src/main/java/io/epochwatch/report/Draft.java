package io.epochwatch.report;

/**
 * The unfinished text of one station's report, with three gaps for what depends on the check of its
 * coordinates: the opening sentences, the grade and the details. Coordinates are known only when
 * all stations have been read, and the stations' reports are too large to keep until then.
 *
 * @param assessment what the opening says unless the coordinates change it
 */
public record Draft(String text, Assessment assessment) {
  /**
   * Marks a gap. It occurs nowhere else, because every output escapes or replaces the control
   * characters of outside text.
   */
  public static final char GAP = '\0';

  /**
   * What fills the last two gaps: the grade, which follows the other grades, and the section with
   * the details.
   */
  public record Inserts(String grade, String section) {
    public static final Inserts NONE = new Inserts("", "");
  }

  public String complete(String opening, Inserts inserts) {
    String[] parts = text.split(String.valueOf(GAP), -1);
    return parts[0] + opening + parts[1] + inserts.grade + parts[2] + inserts.section + parts[3];
  }
}
