package io.epochwatch.rinex.line;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/**
 * One line of a RINEX header, split into its content (columns 1 to 60) and its label, such as
 * {@code MARKER NAME}. It tolerates what real files have: labels in the wrong columns or in lower
 * case, no-break spaces, and UTF-8 or Latin-1 text.
 *
 * @param content the columns before the label
 */
public record HeaderLine(String content, String label) {
  public static final int LABEL_COLUMN = 60;
  public static final String VERSION = "RINEX VERSION / TYPE";
  public static final String COMPACT_VERSION = "CRINEX VERS   / TYPE";
  public static final String END = "END OF HEADER";

  private static final Pattern END_MARK =
      Pattern.compile("(?i)\\W*(EOF|END OF (RINEX )?(FILE|DATA))\\W*");
  private static final String NO_BREAK_SPACE = new String(new char[] {0xc2, 0xa0});

  /** The labels that are found even when they stand in the wrong columns. */
  private static final List<String> KNOWN_LABELS =
      List.of(
          "COMMENT",
          VERSION,
          COMPACT_VERSION,
          END,
          "PGM / RUN BY / DATE",
          "MARKER NAME",
          "MARKER NUMBER",
          "MARKER TYPE",
          "OBSERVER / AGENCY",
          "REC # / TYPE / VERS",
          "ANT # / TYPE",
          "APPROX POSITION XYZ",
          "ANTENNA: DELTA H/E/N",
          "SYS / # / OBS TYPES",
          "# / TYPES OF OBSERV",
          "INTERVAL",
          "TIME OF FIRST OBS",
          "TIME OF LAST OBS",
          "GLONASS SLOT / FRQ #");

  public static HeaderLine of(Line line) {
    String text = stripTrailing(withPlainBlanks(line.text()));
    // With UTF-8 text, some programs count columns in bytes and others in characters. The position
    // of the label shows which.
    HeaderLine byBytes = split(text);
    HeaderLine byCharacters = split(decode(text));
    boolean charactersFit =
        byCharacters.content.length() == LABEL_COLUMN && KNOWN_LABELS.contains(byCharacters.label);
    return charactersFit ? byCharacters : byBytes;
  }

  /** Replaces UTF-8 no-break spaces, which web pages and word processors introduce, with blanks. */
  public static String withPlainBlanks(String bytes) {
    return bytes.replace(NO_BREAK_SPACE, " ");
  }

  private static String stripTrailing(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) <= ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  private static HeaderLine split(String text) {
    for (String label : KNOWN_LABELS) {
      int at = text.length() - label.length();
      if (text.regionMatches(true, at, label, 0, label.length())) {
        return new HeaderLine(text.substring(0, at), label);
      }
    }
    for (String label : KNOWN_LABELS) {
      if (text.startsWith(label, LABEL_COLUMN)) {
        return new HeaderLine(text.substring(0, LABEL_COLUMN), label);
      }
    }
    int at = Math.min(LABEL_COLUMN, text.length());
    String label = text.substring(at, Math.min(at + 20, text.length()));
    return new HeaderLine(text.substring(0, at), label.strip().toUpperCase(Locale.ROOT));
  }

  /** UTF-8 where the bytes are valid as such, else Latin-1. */
  private static String decode(String bytes) {
    byte[] raw = bytes.getBytes(ISO_8859_1);
    String text = new String(raw, UTF_8);
    return text.indexOf(0xfffd) < 0 && new String(raw, ISO_8859_1).equals(bytes) ? text : bytes;
  }

  /** Whether this line begins a file. */
  public boolean isFirst() {
    return label.equals(VERSION) || label.equals(COMPACT_VERSION);
  }

  /** As {@link #isFirst}, and quick for the many lines that are not. */
  public static boolean beginsFile(Line line) {
    char label = line.at(LABEL_COLUMN);
    return (label == 'R' || label == 'C') && of(line).isFirst();
  }

  public boolean hasKnownLabel() {
    return KNOWN_LABELS.contains(label);
  }

  /** Whether this is the line with which some programs close a file. */
  public boolean isEndMark() {
    return END_MARK.matcher((content + label).strip()).matches();
  }

  /** The text in these columns, trimmed and without control characters. */
  public String text(int from, int to) {
    int length = content.length();
    String field = decode(content.substring(Math.min(from, length), Math.min(to, length)));
    return Text.withoutControls(field, ' ').strip();
  }

  /** The column's letter as a capital, or a blank. */
  public char letter(int column) {
    return column < content.length() ? Character.toUpperCase(content.charAt(column)) : ' ';
  }

  public List<String> words(int from, int to) {
    List<String> words = new ArrayList<>();
    StringTokenizer tokens = new StringTokenizer(text(from, to).toUpperCase(Locale.ROOT));
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** A numeric field; NaN if it is blank or no number. */
  public double number(int from, int to) {
    return number(text(from, to));
  }

  public static double number(String text) {
    try {
      double value = text.isEmpty() ? Double.NaN : Double.parseDouble(text.replace('D', 'E'));
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
