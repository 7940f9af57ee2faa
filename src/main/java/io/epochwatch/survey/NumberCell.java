package io.epochwatch.survey;

import java.util.regex.Pattern;

/**
 * A number as a spreadsheet saves it, read once with a decimal point and once with a decimal comma.
 * Most numbers have only one reading, such as {@code 52,001234} or {@code 4,467,074.358}. Others
 * have two, such as {@code 74,351}, and the rest of the file must show which is meant.
 *
 * @param withPoint NaN if the text is no number with a decimal point
 * @param withComma NaN if the text is no number with a decimal comma
 */
record NumberCell(double withPoint, double withComma) {
  private static final int MAX_LENGTH = 40;
  private static final Pattern PLAIN =
      Pattern.compile(
          "[-+]?(\\d+\\.?\\d*|\\.\\d+|[1-9]\\d{0,2}([,' ]\\d{3})+(\\.\\d*)?)([eE][-+]?\\d{1,2})?");

  static NumberCell of(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return new NumberCell(Double.NaN, Double.NaN);
    }
    String text = cell.replace('−', '-').replace('’', '\'').replaceAll("\\h", " ");
    String swapped = text.replace(',', '\n').replace('.', ',').replace('\n', '.');
    return new NumberCell(parse(text), parse(swapped));
  }

  private static double parse(String text) {
    return PLAIN.matcher(text).matches()
        ? Double.parseDouble(text.replaceAll("[,' ]", ""))
        : Double.NaN;
  }

  /** Drops a reading that the column cannot hold. */
  NumberCell within(double least, double most) {
    return new NumberCell(
        withPoint >= least && withPoint <= most ? withPoint : Double.NaN,
        withComma >= least && withComma <= most ? withComma : Double.NaN);
  }

  boolean needsPoint() {
    return !Double.isNaN(withPoint) && Double.isNaN(withComma);
  }

  boolean needsComma() {
    return Double.isNaN(withPoint) && !Double.isNaN(withComma);
  }
}
