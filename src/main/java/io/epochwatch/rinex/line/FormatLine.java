package io.epochwatch.rinex.line;

import java.util.List;

/**
 * The version, file type and satellite system from the {@code RINEX VERSION / TYPE} line that
 * begins a RINEX file. They decide which reader is used.
 *
 * @param type the letter of the file type, such as O or N
 * @param system the letter of the system, M for mixed, or a blank
 * @param compact whether it is a Hatanaka file
 */
public record FormatLine(double version, char type, char system, boolean compact) {
  /** The line is searched for among this many, since other text may come first. */
  private static final int MAX_LINES_BEFORE = 50;

  public static FormatLine read(LineReader lines) {
    boolean compact = false;
    for (int count = 0; count < MAX_LINES_BEFORE && lines.next(); count++) {
      HeaderLine line = HeaderLine.of(lines.line());
      compact |= line.label().equals(HeaderLine.COMPACT_VERSION);
      if (line.label().equals(HeaderLine.VERSION)) {
        List<String> words = line.words(0, 20);
        double version = words.isEmpty() ? Double.NaN : HeaderLine.number(words.get(0));
        if (!(version >= 1 && version < 5)) {
          String given = lines.line().quote(0, 20);
          throw lines.line().damage("RINEX version " + given + " is not one of 2, 3 and 4");
        }
        String type = line.text(20, 40);
        char letter = type.isEmpty() ? ' ' : Character.toUpperCase(type.charAt(0));
        return new FormatLine(version, letter, line.letter(40), compact);
      }
    }
    throw new RinexException(1, "there is no " + HeaderLine.VERSION + " line");
  }

  public boolean isVersion2() {
    return version < 3;
  }

  public boolean isNavigation() {
    return type == 'N' || (isVersion2() && "GHLEJ".indexOf(type) >= 0);
  }
}
