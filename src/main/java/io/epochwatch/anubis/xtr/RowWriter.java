package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.figures.TypeFigures;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * Builds the fixed-width text of Anubis's xtr report, row by row. A row starts with a mark ({@code
 * #} for column titles, {@code =} for a result of the whole period, a blank for detail), a
 * six-character key and a time. NaN is written as a hyphen.
 */
final class RowWriter {
  private static final String BLANKS = " ".repeat(64);
  private static final int KEY_WIDTH = 6;
  private static final int LEAD_WIDTH = 8;
  private static final int CELL_WIDTH = 4;

  private final StringBuilder text = new StringBuilder(1 << 18);
  private final int columns;
  private final String referenceTime;

  RowWriter(int columns, long referenceNanos) {
    this.columns = columns;
    this.referenceTime = TimeFormat.time(referenceNanos);
  }

  String referenceDate() {
    return referenceTime.substring(0, referenceTime.indexOf(' '));
  }

  /** Begins a row of column titles. */
  RowWriter legend(String key) {
    return begin('#', key, referenceTime);
  }

  /** Begins a row for the whole period. */
  RowWriter whole(String key) {
    return begin('=', key, referenceTime);
  }

  /** Begins a row of detail that has no time of its own. */
  RowWriter detail(String key) {
    return begin(' ', key, referenceTime);
  }

  RowWriter at(String key, long nanos) {
    return begin(' ', key, TimeFormat.time(nanos));
  }

  RowWriter begin(char mark, String key, String time) {
    text.append(mark);
    return left(key, KEY_WIDTH).add(" ").add(time);
  }

  RowWriter add(String words) {
    text.append(words);
    return this;
  }

  /** Writes left-aligned text from a file or a user, in printable ASCII and cut to the width. */
  RowWriter left(String value, int width) {
    int length = Math.min(width, value.length());
    for (int i = 0; i < length; i++) {
      char c = value.charAt(i);
      text.append(c >= ' ' && c <= '~' ? c : '?');
    }
    text.append(BLANKS, 0, width - length);
    return this;
  }

  /** Like {@link #left}, but a longer text is not cut and moves the rest of the row. */
  RowWriter uncut(String value, int width) {
    return left(value, Math.max(width, value.length()));
  }

  /** A value that fills its field still gets a blank before it, so that rows split on blanks. */
  RowWriter right(String value, int width) {
    text.append(BLANKS, 0, Math.max(1, width - value.length())).append(value);
    return this;
  }

  RowWriter count(long value, int width) {
    return right(Long.toString(value), width);
  }

  RowWriter number(double value, int width, int decimals) {
    return right(Text.fixed(value, decimals), width);
  }

  RowWriter vector(Vector3 value, int width, int decimals) {
    return number(value.x(), width, decimals)
        .number(value.y(), width, decimals)
        .number(value.z(), width, decimals);
  }

  /** Ends the row, or writes an empty one. */
  void end() {
    text.append('\n');
  }

  void gridLegend(String key, String title) {
    legend(key).right(title, LEAD_WIDTH);
    for (int number = 1; number <= columns; number++) {
      TimeFormat.two(text.append(" x"), number);
    }
    end();
  }

  /** Ends a row with a leading value, such as the mean, and an integer for each satellite. */
  void grid(double lead, int leadDecimals, double[] byNumber) {
    number(lead, LEAD_WIDTH, leadDecimals).cells(byNumber);
  }

  RowWriter noLead() {
    return right("", LEAD_WIDTH);
  }

  void cells(double[] byNumber) {
    for (int number = 1; number <= columns; number++) {
      if (number >= byNumber.length || Double.isNaN(byNumber[number])) {
        text.append("   -");
      } else {
        count((long) Math.rint(byNumber[number]), CELL_WIDTH);
      }
    }
    end();
  }

  /** Ends a row with the names of the satellites that delivered a type. */
  void satellites(TypeFigures type) {
    for (int number = 1; number <= columns; number++) {
      right(
          type.cameFrom(number) ? Satellite.of(type.signal().system(), number).toString() : "-",
          CELL_WIDTH);
    }
    end();
  }

  /** Ends a row with a count and the names counted. */
  void names(List<String> names) {
    count(names.size(), LEAD_WIDTH);
    for (String name : names) {
      add(" ").left(name, CELL_WIDTH - 1);
    }
    end();
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
