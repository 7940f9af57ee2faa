package io.epochwatch.rinex;

/** Fixed-width text for headers. */
final class Columns {
  private Columns() {}

  /** The text cut or padded to a width, in the printable ASCII that RINEX allows. */
  static String left(String text, int width) {
    char[] field = new char[width];
    for (int i = 0; i < width; i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      field[i] = Character.isISOControl(c) ? ' ' : c > '~' ? '?' : c;
    }
    return new String(field);
  }

  static String headerLine(String content, String label) {
    return left(content, HeaderLine.LABEL_COLUMN) + label;
  }
}
