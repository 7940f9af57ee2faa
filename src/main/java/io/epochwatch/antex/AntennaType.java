package io.epochwatch.antex;

import java.util.Locale;

/**
 * An antenna's IGS name, such as {@code TRM59800.00}, and its radome, such as {@code SCIS}. The IGS
 * writes them in 16 and 4 columns. Stations also use one blank, lower case, or no radome.
 */
record AntennaType(String name, String radome) {
  private static final String NO_RADOME = "NONE";
  private static final int NAME_COLUMNS = 16;
  private static final int RADOME_COLUMNS = 4;

  static AntennaType parse(String text) {
    String type = text.strip().toUpperCase(Locale.ROOT).replaceAll("\\s+", " ");
    int radomeStart = type.length() - RADOME_COLUMNS;
    boolean hasRadome =
        radomeStart > 0 && (type.charAt(radomeStart - 1) == ' ' || radomeStart == NAME_COLUMNS);
    return hasRadome
        ? new AntennaType(type.substring(0, radomeStart).strip(), type.substring(radomeStart))
        : new AntennaType(type, NO_RADOME);
  }

  AntennaType withoutRadome() {
    return new AntennaType(name, NO_RADOME);
  }

  @Override
  public String toString() {
    return name + " ".repeat(Math.max(0, NAME_COLUMNS - name.length())) + radome;
  }
}
