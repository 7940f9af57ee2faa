package io.epochwatch.report;

import io.epochwatch.text.Text;
import java.util.List;

/**
 * One table of a report, with its cells already formatted as text. The terminal and the HTML page
 * each draw it in their own way.
 *
 * @param textColumns the number of columns at the left that hold text; the others hold numbers
 */
public record Table(String title, int textColumns, List<String> headings, List<List<Cell>> rows) {
  /** {@code beyondLimit} marks a figure that misses its IGS limit. */
  public record Cell(String text, boolean beyondLimit) {
    static Cell of(String text) {
      return new Cell(text, false);
    }

    static Cell of(long count) {
      return of(Text.count(count));
    }

    static Cell of(double value, int decimals) {
      return of(Text.fixed(value, decimals));
    }

    static Cell graded(double value, int decimals, Grade.Criterion criterion) {
      return new Cell(Text.fixed(value, decimals), new Grade(criterion, value, "").failed());
    }
  }
}
