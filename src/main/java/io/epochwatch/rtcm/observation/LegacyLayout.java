package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Physics;
import io.epochwatch.rtcm.frame.BitReader;

/**
 * The field widths of the legacy (pre-MSM) observation messages, 1001 to 1004 for GPS and 1009 to
 * 1012 for GLONASS (RTCM 10403.3, sections 3.5.1 and 3.5.4).
 *
 * @param extended whether the message has the whole milliseconds of the range, and C/N0
 * @param dual whether it has L2 as well as L1
 */
record LegacyLayout(boolean glonass, boolean extended, boolean dual) {
  static final int COUNT_BITS = 5;
  static final int SMOOTHING_BITS = 4;
  static final int SATELLITE_BITS = 6;
  static final int CHANNEL_BITS = 5;
  static final int PHASE_BITS = 20;
  static final int LOCK_BITS = 7;
  static final int CN0_BITS = 8;
  static final int L2_INDICATOR_BITS = 2;
  static final int L2_CODE_BITS = 14;

  static boolean isLegacy(int type) {
    return (type >= 1001 && type <= 1004) || (type >= 1009 && type <= 1012);
  }

  static LegacyLayout of(int type) {
    return new LegacyLayout(type >= 1009, type % 2 == 0, (type - 1001) % 4 >= 2);
  }

  GnssSystem system() {
    return glonass ? GnssSystem.GLONASS : GnssSystem.GPS;
  }

  int codeBits() {
    return glonass ? 25 : 24;
  }

  int ambiguityBits() {
    return glonass ? 7 : 8;
  }

  double ambiguityMeters() {
    return (glonass ? 2 : 1) * Physics.LIGHT_MILLISECOND;
  }

  /**
   * Returns the number of satellites, or −1 if the message is too short for them. The reader must
   * be just past the multiple-message bit.
   */
  int countSatellites(BitReader bits) {
    if (!bits.has(COUNT_BITS)) {
      return -1;
    }
    int satellites = bits.unsignedInt(COUNT_BITS);
    return bits.has(SMOOTHING_BITS + satellites * satelliteBits()) ? satellites : -1;
  }

  int satelliteBits() {
    int signalBits = PHASE_BITS + LOCK_BITS + (extended ? CN0_BITS : 0);
    int l1Bits = 1 + codeBits() + signalBits + (extended ? ambiguityBits() : 0);
    int l2Bits = dual ? L2_INDICATOR_BITS + L2_CODE_BITS + signalBits : 0;
    return SATELLITE_BITS + (glonass ? CHANNEL_BITS : 0) + l1Bits + l2Bits;
  }
}
