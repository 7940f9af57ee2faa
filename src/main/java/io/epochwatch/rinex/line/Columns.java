package io.epochwatch.rinex.line;

import java.text.Normalizer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;

/**
 * Formats text for the fixed-width columns of RINEX header lines, which allow only printable ASCII.
 */
public final class Columns {
  private Columns() {}

  /** The text cut or padded to a width, in the printable ASCII that RINEX allows. */
  public static String left(String given, int width) {
    String text = withoutAccents(given);
    char[] field = new char[width];
    for (int i = 0; i < width; i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      field[i] = Character.isISOControl(c) ? ' ' : c > '~' ? '?' : c;
    }
    return new String(field);
  }

  private static String withoutAccents(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > '~') {
        return Normalizer.normalize(text, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
      }
    }
    return text;
  }

  /** A file's creation time, as PGM / RUN BY / DATE has it. */
  public static String created(Instant time) {
    return String.format(
        Locale.ROOT, "%1$tY%1$tm%1$td %1$tH%1$tM%1$tS UTC", time.atOffset(ZoneOffset.UTC));
  }

  public static String headerLine(String content, String label) {
    return left(content, HeaderLine.LABEL_COLUMN) + label;
  }
}
