package io.epochwatch.gnss;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One system's signal by its RINEX 3.05 band and attribute, such as GPS {@code 2W}. There is one
 * instance of each, so {@code ==} compares them.
 */
public final class Signal implements Comparable<Signal> {
  /** Stands for a GLONASS channel that is not known, and for other systems' lack of one. */
  public static final int NO_CHANNEL = Byte.MIN_VALUE;

  private static final int BANDS = 9;
  private static final int ATTRIBUTES = 26;

  /** One more than the highest {@link #index}. */
  public static final int COUNT = GnssSystem.ALL.size() * BANDS * ATTRIBUTES;

  private static final @Nullable Signal[] INSTANCES = new Signal[COUNT];

  static {
    for (GnssSystem system : GnssSystem.ALL) {
      for (int band = 1; band <= BANDS; band++) {
        for (char attribute = 'A'; attribute <= 'Z' && carrierMhz(system, band) > 0; attribute++) {
          INSTANCES[index(system, band, attribute)] = new Signal(system, band, attribute);
        }
      }
    }
  }

  private final GnssSystem system;
  private final int band;
  private final char attribute;
  private final int index;
  private final String code;
  private final double carrierHz;
  private final double channelStepHz;

  private Signal(GnssSystem system, int band, char attribute) {
    this.system = system;
    this.band = band;
    this.attribute = attribute;
    this.index = index(system, band, attribute);
    this.code = new String(new char[] {(char) ('0' + band), attribute});
    this.carrierHz = Math.rint(carrierMhz(system, band) * 1e6);
    boolean fdma = system == GnssSystem.GLONASS && band <= 2;
    this.channelStepHz = !fdma ? 0 : band == 1 ? 562_500 : 437_500;
  }

  /** The signal, unless the system has no such band or the attribute is no capital letter. */
  public static @Nullable Signal find(GnssSystem system, int band, char attribute) {
    boolean wellFormed = band >= 1 && band <= BANDS && attribute >= 'A' && attribute <= 'Z';
    return wellFormed ? INSTANCES[index(system, band, attribute)] : null;
  }

  /** The signal with a code such as {@code 2W}, if there is one. */
  public static @Nullable Signal find(GnssSystem system, String code) {
    return code.length() == 2 ? find(system, code.charAt(0) - '0', code.charAt(1)) : null;
  }

  public static Signal of(GnssSystem system, String code) {
    Signal signal = find(system, code);
    if (signal == null) {
      throw new IllegalArgumentException(system.displayName() + " has no signal " + code);
    }
    return signal;
  }

  public static Signal ofIndex(int index) {
    return Objects.requireNonNull(INSTANCES[index], "no signal has this index");
  }

  private static int index(GnssSystem system, int band, char attribute) {
    return (system.ordinal() * BANDS + band - 1) * ATTRIBUTES + attribute - 'A';
  }

  /** Carriers by RINEX band number; zero where the system has none. */
  private static double carrierMhz(GnssSystem system, int band) {
    if (system == GnssSystem.GLONASS) {
      return switch (band) {
        case 1 -> 1602.0;
        case 2 -> 1246.0;
        case 3 -> 1202.025;
        case 4 -> 1600.995;
        case 6 -> 1248.06;
        default -> 0;
      };
    }
    boolean beidou = system == GnssSystem.BEIDOU;
    boolean galileo = system == GnssSystem.GALILEO;
    boolean qzss = system == GnssSystem.QZSS;
    return switch (band) {
      case 1 -> 1575.42;
      case 2 -> beidou ? 1561.098 : system == GnssSystem.GPS || qzss ? 1227.60 : 0;
      case 5 -> 1176.45;
      case 6 -> beidou ? 1268.52 : galileo || qzss ? 1278.75 : 0;
      case 7 -> beidou || galileo ? 1207.14 : 0;
      case 8 -> beidou || galileo ? 1191.795 : 0;
      case 9 -> system == GnssSystem.NAVIC ? 2492.028 : 0;
      default -> 0;
    };
  }

  public GnssSystem system() {
    return system;
  }

  /** The RINEX band number, 1 to 9. */
  public int band() {
    return band;
  }

  public char attribute() {
    return attribute;
  }

  /** Band and attribute, such as {@code 2W}. */
  public String code() {
    return code;
  }

  /** A key for arrays, in order of system, band and attribute. It never changes. */
  public int index() {
    return index;
  }

  /** The carrier; NaN for a GLONASS FDMA signal with {@link #NO_CHANNEL}. */
  public double frequencyHz(int glonassChannel) {
    if (channelStepHz == 0) {
      return carrierHz;
    }
    return glonassChannel == NO_CHANNEL ? Double.NaN : carrierHz + glonassChannel * channelStepHz;
  }

  /** The carrier's wavelength; NaN for a GLONASS FDMA signal with {@link #NO_CHANNEL}. */
  public double wavelengthMeters(int glonassChannel) {
    return Physics.SPEED_OF_LIGHT / frequencyHz(glonassChannel);
  }

  @Override
  public int compareTo(Signal other) {
    return Integer.compare(index, other.index);
  }

  /** System letter and code, such as {@code G:2W}. */
  @Override
  public String toString() {
    return system.letter() + ":" + code;
  }
}
