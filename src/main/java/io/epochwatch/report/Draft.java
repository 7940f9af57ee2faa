package io.epochwatch.report;

/**
 * One station's report as text, with three places still to be filled in: the opening sentences, the
 * grade for the station's coordinates, and the section about the coordinates.
 *
 * <p>All three depend on the check of the coordinates, which can run only after every station has
 * been read. Keeping each station's full results until then would take too much memory. So the rest
 * of the report is turned into text at once, and {@link #complete} fills in the three places later.
 *
 * @param text the report, with a {@link #GAP} character at each of the three places
 * @param assessment the verdict for the opening sentences, before the coordinates are taken into
 *     account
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
