package io.epochwatch.report;

/**
 * One station's part of an output, with two gaps for its coordinates. Those are known only when all
 * stations have been read, and the stations' reports are too large to keep until then.
 */
public record Draft(String text) {
  /**
   * Marks a gap. It occurs nowhere else, because every output escapes or replaces the control
   * characters of outside text.
   */
  public static final char GAP = '\0';

  /**
   * What fills the gaps: the grade, which follows the other grades, and the section with the
   * details.
   */
  public record Inserts(String grade, String section) {
    public static final Inserts NONE = new Inserts("", "");
  }

  public String complete(Inserts inserts) {
    int first = text.indexOf(GAP);
    int second = text.indexOf(GAP, first + 1);
    return text.substring(0, first)
        + inserts.grade
        + text.substring(first + 1, second)
        + inserts.section
        + text.substring(second + 1);
  }
}
