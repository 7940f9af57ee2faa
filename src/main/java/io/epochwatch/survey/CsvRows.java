package io.epochwatch.survey;

import io.epochwatch.failure.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits text into rows and cells as RFC 4180 describes, with any one delimiter. A cell in double
 * quotes may hold the delimiter, a line end and doubled quotes. White space around a cell is
 * dropped.
 */
final class CsvRows {
  /** As many columns as a spreadsheet has. */
  private static final int MAX_CELLS = 16_384;

  private final String file;
  private final String text;
  private final char delimiter;
  private int at;
  private int line;

  /**
   * @param text with LF line ends
   * @param firstLine the number of the text's first line in the file
   */
  CsvRows(String file, String text, char delimiter, int firstLine) {
    this.file = file;
    this.text = text;
    this.delimiter = delimiter;
    line = firstLine;
  }

  boolean hasNext() {
    return at < text.length();
  }

  /** The line on which the next row begins. */
  int line() {
    return line;
  }

  List<String> next() {
    List<String> cells = new ArrayList<>();
    do {
      if (cells.size() == MAX_CELLS) {
        throw new BadInputException(file + ", line " + line + ": over " + MAX_CELLS + " columns");
      }
      cells.add(cell());
    } while (hasNext() && text.charAt(at++) == delimiter);
    line++;
    return cells;
  }

  private String cell() {
    while (hasNext() && text.charAt(at) != delimiter && isPadding(text.charAt(at))) {
      at++;
    }
    StringBuilder cell = new StringBuilder();
    if (text.startsWith("\"", at)) {
      quoted(cell);
    }
    while (hasNext() && text.charAt(at) != delimiter && text.charAt(at) != '\n') {
      cell.append(text.charAt(at++));
    }
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private void quoted(StringBuilder cell) {
    int opened = line;
    for (at++; hasNext(); at++) {
      char next = text.charAt(at);
      if (next == '"' && !text.startsWith("\"", ++at)) {
        return;
      }
      line += next == '\n' ? 1 : 0;
      cell.append(next == '\n' ? ' ' : next);
    }
    throw new BadInputException(file + ", line " + opened + ": a quote is not closed");
  }

  /** Spaces of any width, and the invisible characters that come with pasted or exported text. */
  private static boolean isPadding(char c) {
    return (Character.isISOControl(c) && c != '\n')
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }
}
