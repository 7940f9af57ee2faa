package io.epochwatch.antex;

import java.util.Locale;

/** Writes small ANTEX files for tests. */
public final class AntexTexts {
  public static final String HEADER =
      line("     1.4            M", "ANTEX VERSION / SYST")
          + line("A", "PCV TYPE / REFANT")
          + line("", "END OF HEADER");

  private AntexTexts() {}

  /**
   * An antenna whose L1 centre lies 1 mm north, 2 mm east and {@code upMillimeters} up, and whose
   * L2 centre lies 20 mm higher. Its variations are 0, -4 and 6 mm at 0°, 40° and 80° from the
   * zenith.
   */
  public static String antenna(String type, String serial, double upMillimeters) {
    return line("", "START OF ANTENNA")
        + line(String.format("%-20s%s", type, serial), "TYPE / SERIAL NO")
        + line("     0.0", "DAZI")
        + line("     0.0  80.0  40.0", "ZEN1 / ZEN2 / DZEN")
        + line("     2", "# OF FREQUENCIES")
        + frequency("G01", upMillimeters)
        + frequency("G02", upMillimeters + 20)
        + line("", "END OF ANTENNA");
  }

  private static String frequency(String code, double upMillimeters) {
    return line("   " + code, "START OF FREQUENCY")
        + line(
            String.format(Locale.ROOT, "      1.00      2.00%10.2f", upMillimeters),
            "NORTH / EAST / UP")
        + "   NOAZI   +0.00   -4.00   +6.00\n"
        + line("   " + code, "END OF FREQUENCY");
  }

  static String line(String values, String label) {
    return String.format("%-60s%s\n", values, label);
  }
}
