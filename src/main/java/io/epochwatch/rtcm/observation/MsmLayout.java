package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.BitReader;
import java.util.List;

/**
 * The field widths and units of the RTCM 3 Multiple Signal Messages, MSM1 to MSM7 (RTCM 10403.3,
 * section 3.5.12). A width of zero means that the message has no such field. Ranges are in
 * milliseconds of light travel.
 */
public record MsmLayout(
    int level, int codeBits, int phaseBits, int lockBits, int cn0Bits, int rateBits) {
  /** The header fields from "issue of data station" to "smoothing interval". */
  static final int STATION_FLAGS_BITS = 18;

  static final int SATELLITE_MASK_BITS = 64;
  static final int SIGNAL_MASK_BITS = 32;
  static final int MAX_CELLS = 64;
  public static final int MAX_LEVEL = 7;
  static final int WHOLE_MILLIS_BITS = 8;
  static final int INVALID_WHOLE_MILLIS = 255;
  static final int INFO_BITS = 4;
  static final int ROUGH_RANGE_BITS = 10;
  static final double ROUGH_RANGE_MILLIS = 0x1p-10;
  static final int ROUGH_RATE_BITS = 14;
  static final double FINE_RATE_METERS_PER_SECOND = 0.0001;

  /** A GLONASS channel is sent with this added. */
  public static final int CHANNEL_BIAS = 7;

  /** Higher values of a GLONASS satellite's extended information name no channel. */
  static final int MAX_CHANNEL_INFO = 13;

  private static final int FIRST_DECADE = 107;

  private static final List<GnssSystem> SYSTEMS =
      List.of(
          GnssSystem.GPS,
          GnssSystem.GLONASS,
          GnssSystem.GALILEO,
          GnssSystem.SBAS,
          GnssSystem.QZSS,
          GnssSystem.BEIDOU,
          GnssSystem.NAVIC);

  private static final List<MsmLayout> LEVELS =
      List.of(
          new MsmLayout(1, 15, 0, 0, 0, 0),
          new MsmLayout(2, 0, 22, 4, 0, 0),
          new MsmLayout(3, 15, 22, 4, 0, 0),
          new MsmLayout(4, 15, 22, 4, 6, 0),
          new MsmLayout(5, 15, 22, 4, 6, 15),
          new MsmLayout(6, 20, 24, 10, 10, 0),
          new MsmLayout(7, 20, 24, 10, 10, 15));

  public static boolean isMsm(int type) {
    int system = type / 10 - FIRST_DECADE;
    return system >= 0 && system < SYSTEMS.size() && type % 10 >= 1 && type % 10 <= LEVELS.size();
  }

  /** The layout of a message type, or of a bare level. */
  public static MsmLayout of(int type) {
    return LEVELS.get(type % 10 - 1);
  }

  static GnssSystem system(int type) {
    return SYSTEMS.get(type / 10 - FIRST_DECADE);
  }

  /** A satellite's RINEX number minus its place in the mask: the first SBAS one is PRN 120. */
  static int numberOffset(GnssSystem system) {
    return system == GnssSystem.SBAS ? 19 : 0;
  }

  int type(GnssSystem system) {
    return 10 * (FIRST_DECADE + SYSTEMS.indexOf(system)) + level;
  }

  boolean hasWholeRanges() {
    return level >= 4;
  }

  /** Whether there are range rates, and with them the extended satellite information. */
  boolean hasRates() {
    return rateBits > 0;
  }

  double codeUnitMillis() {
    return level >= 6 ? 0x1p-29 : 0x1p-24;
  }

  double phaseUnitMillis() {
    return level >= 6 ? 0x1p-31 : 0x1p-29;
  }

  double cn0UnitDbHz() {
    return level >= 6 ? 0x1p-4 : 1;
  }

  public LockScale lockScale() {
    return level >= 6 ? LockScale.FINE : LockScale.COARSE;
  }

  int halfCycleBits() {
    return phaseBits > 0 ? 1 : 0;
  }

  /**
   * Returns the number of satellites, or −1 if the message is malformed. The reader must be just
   * past the multiple-message bit.
   */
  int countSatellites(BitReader bits) {
    if (!bits.has(STATION_FLAGS_BITS + SATELLITE_MASK_BITS + SIGNAL_MASK_BITS)) {
      return -1;
    }
    bits.skip(STATION_FLAGS_BITS);
    int satellites = Long.bitCount(bits.mask(SATELLITE_MASK_BITS));
    int maskBits = satellites * Long.bitCount(bits.mask(SIGNAL_MASK_BITS));
    if (maskBits > MAX_CELLS || !bits.has(maskBits)) {
      return -1;
    }
    int cells = Long.bitCount(bits.mask(maskBits));
    int satelliteBits =
        ROUGH_RANGE_BITS
            + (hasWholeRanges() ? WHOLE_MILLIS_BITS : 0)
            + (hasRates() ? INFO_BITS + ROUGH_RATE_BITS : 0);
    int cellBits = codeBits + phaseBits + lockBits + halfCycleBits() + cn0Bits + rateBits;
    return bits.has(satellites * satelliteBits + cells * cellBits) ? satellites : -1;
  }
}
