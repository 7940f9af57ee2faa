package io.epochwatch.gnss;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constellation. The order is the one in which reports list them. */
public enum GnssSystem {
  GPS('G', "GPS", "GPS"),
  GALILEO('E', "GAL", "Galileo"),
  GLONASS('R', "GLO", "GLONASS"),
  BEIDOU('C', "BDS", "BeiDou"),
  QZSS('J', "QZS", "QZSS"),
  SBAS('S', "SBS", "SBAS"),
  NAVIC('I', "IRN", "NavIC");

  /** Every system, in order. */
  public static final List<GnssSystem> ALL = List.of(values());

  private final char letter;
  private final String abbreviation;
  private final String displayName;

  GnssSystem(char letter, String abbreviation, String displayName) {
    this.letter = letter;
    this.abbreviation = abbreviation;
    this.displayName = displayName;
  }

  /** The system with this RINEX letter, if there is one. */
  public static @Nullable GnssSystem ofLetter(char letter) {
    return switch (letter) {
      case 'G' -> GPS;
      case 'E' -> GALILEO;
      case 'R' -> GLONASS;
      case 'C' -> BEIDOU;
      case 'J' -> QZSS;
      case 'S' -> SBAS;
      case 'I' -> NAVIC;
      default -> null;
    };
  }

  /** The system with this letter, abbreviation or name, in any letter case. */
  public static @Nullable GnssSystem named(String name) {
    for (GnssSystem system : ALL) {
      if (name.equalsIgnoreCase(system.abbreviation)
          || name.equalsIgnoreCase(system.displayName)
          || name.equalsIgnoreCase(String.valueOf(system.letter))) {
        return system;
      }
    }
    return null;
  }

  /** The RINEX letter, such as {@code E}. */
  public char letter() {
    return letter;
  }

  /** Three letters, such as {@code GAL}. */
  public String abbreviation() {
    return abbreviation;
  }

  /** The name in prose, JSON and metric labels, such as {@code Galileo}. */
  public String displayName() {
    return displayName;
  }

  /** The display names of a set of systems that is given as bits by ordinal. */
  public static List<String> names(int bits) {
    return ALL.stream()
        .filter(system -> (bits & 1 << system.ordinal()) != 0)
        .map(GnssSystem::displayName)
        .toList();
  }
}
