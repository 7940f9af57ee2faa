package io.epochwatch.rinex.header;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/**
 * An observation type from a RINEX header, such as {@code C2W}, resolved to what is measured and on
 * which signal. It also maps the two-character types of RINEX 2, such as {@code P2}, to RINEX 3
 * signals.
 *
 * @param name as the file spells it
 * @param signal null if the satellite system has no such signal
 */
public record ObservationType(String name, Kind kind, @Nullable Signal signal) {
  /** What is measured. */
  public enum Kind {
    CODE,
    PHASE,
    DOPPLER,
    STRENGTH,
    /** Such as a receiver channel or an ionosphere delay; not read. */
    OTHER
  }

  private static final String KIND_LETTERS = "CLDS";

  /** The RINEX 3 type of a signal. */
  public static ObservationType of(Kind kind, Signal signal) {
    return new ObservationType(KIND_LETTERS.charAt(kind.ordinal()) + signal.code(), kind, signal);
  }

  /** The meaning of a header's type in a file of this version. */
  public static ObservationType parse(GnssSystem system, String name, double version) {
    int letter =
        name.startsWith("P") ? 0 : name.isEmpty() ? -1 : KIND_LETTERS.indexOf(name.charAt(0));
    if (letter < 0 || name.length() < 2 || name.length() > 3) {
      return new ObservationType(name, Kind.OTHER, null);
    }
    String code =
        name.length() == 2
            ? version2Code(system, name.charAt(0), name.charAt(1), version)
            : version3Code(system, name.substring(1), version);
    Signal signal = Signal.find(system, code.charAt(0) - '0', code.charAt(1));
    return new ObservationType(name, Kind.values()[letter], signal);
  }

  /**
   * Moves BeiDou B1I from band 1, where RINEX 3.02 has it, to band 2. From 3.04 on, band 1 means
   * B1C, which has no I or Q component.
   */
  private static String version3Code(GnssSystem system, String code, double version) {
    boolean b1i = code.equals("1I") || code.equals("1Q") || (code.equals("1X") && version < 3.035);
    return system == GnssSystem.BEIDOU && b1i ? "2" + code.charAt(1) : code;
  }

  /**
   * The RINEX 3 band and attribute of a RINEX 2 type. RINEX 2 does not name the tracking mode, so
   * the usual one is assumed.
   */
  private static String version2Code(GnssSystem system, char letter, char band, double version) {
    boolean precise = system == GnssSystem.GPS || system == GnssSystem.GLONASS;
    char mode = system == GnssSystem.GPS ? 'W' : 'P';
    if (system == GnssSystem.BEIDOU && letter != 'P') {
      return band == '1' ? "2I" : band + (band == '5' || band == '8' ? "X" : "I");
    }
    // Version 2.12 gives the civil signals letters, and keeps band 1 for the P code's phase.
    boolean lettered = version > 2.115 && version < 2.125;
    if (precise && band == '1' && (letter == 'P' || (lettered && letter != 'C'))) {
      return "1" + mode;
    }
    if (precise && band == '2' && letter != 'C') {
      return "2" + mode;
    }
    return switch (letter == 'P' ? '?' : band) {
      case '1', 'A' -> system == GnssSystem.GALILEO || system == GnssSystem.NAVIC ? "1X" : "1C";
      case 'B' -> system == GnssSystem.GLONASS ? "??" : "1X";
      case '2' -> system == GnssSystem.GLONASS ? "2C" : "2X";
      case 'C' -> system == GnssSystem.GLONASS ? "??" : "2X";
      case 'D' -> system == GnssSystem.GLONASS ? "2C" : "??";
      case '?' -> "??";
      default -> band + (system == GnssSystem.NAVIC ? "A" : "X");
    };
  }
}
