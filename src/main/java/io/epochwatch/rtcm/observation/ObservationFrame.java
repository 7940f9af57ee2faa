package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.rtcm.frame.BitReader;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import org.jspecify.annotations.Nullable;

/**
 * An RTCM observation message, MSM or legacy, whose header has been read and whose length has been
 * checked. Its observations are decoded only after its epoch has been accepted, so a frame that is
 * dropped does not affect any lock time or phase.
 *
 * @param clockMillis the time of week in the system's own time; for GLONASS the time of day
 * @param more the multiple-message bit: further frames of this epoch follow
 * @param empty whether the message has no satellites
 */
public record ObservationFrame(
    Frame frame, int type, GnssSystem system, long clockMillis, boolean more, boolean empty) {
  /** One more than the highest {@link #typeIndex}. */
  public static final int TYPES = 137;

  private static final int FIRST_TYPE = 1001;

  static final int WEEK_TAG_BITS = 30;
  static final int DAY_TAG_BITS = 27;
  private static final int SMOOTHING_INTERVAL_BITS = 3;

  private static final long TAG_RANGE = 1L << WEEK_TAG_BITS;

  /** A day that ends in a leap second has this many milliseconds. */
  private static final long LONGEST_DAY_MILLIS = Millis.DAY + Millis.SECOND;

  public static boolean isObservation(int type) {
    return MsmLayout.isMsm(type) || LegacyLayout.isLegacy(type);
  }

  /** The header of an observation message, or null if the message is malformed. */
  public static @Nullable ObservationFrame read(Frame frame) {
    int type = frame.type();
    boolean msm = MsmLayout.isMsm(type);
    GnssSystem system = msm ? MsmLayout.system(type) : LegacyLayout.of(type).system();
    boolean glonass = system == GnssSystem.GLONASS;
    BitReader bits = frame.body();
    if (!bits.has(headerBits(type))) {
      return null;
    }
    // GLONASS's day of the week is left aside: receivers may give it as unknown.
    bits.skip(Frame.STATION_ID_BITS + (msm && glonass ? WEEK_TAG_BITS - DAY_TAG_BITS : 0));
    long clockMillis = bits.unsigned(glonass ? DAY_TAG_BITS : WEEK_TAG_BITS);
    if (system == GnssSystem.BEIDOU && clockMillis >= TAG_RANGE - Millis.BEIDOU_LAG) {
      // As a GPS week begins, some receivers let their BeiDou tag go below zero.
      clockMillis += Millis.WEEK - TAG_RANGE;
    }
    boolean more = bits.flag();
    int satellites =
        msm
            ? MsmLayout.of(type).countSatellites(bits)
            : LegacyLayout.of(type).countSatellites(bits);
    if (satellites < 0 || clockMillis > (glonass ? LONGEST_DAY_MILLIS : Millis.WEEK)) {
      return null;
    }
    return new ObservationFrame(frame, type, system, clockMillis, more, satellites == 0);
  }

  /** Station id, time tag and multiple-message bit. */
  private static int headerBits(int type) {
    boolean dayOnly = LegacyLayout.isLegacy(type) && LegacyLayout.of(type).glonass();
    return Frame.STATION_ID_BITS + (dayOnly ? DAY_TAG_BITS : WEEK_TAG_BITS) + 1;
  }

  /** A reader at the field after the multiple-message bit. */
  BitReader afterHeader() {
    BitReader bits = frame.body();
    bits.skip(headerBits(type));
    return bits;
  }

  /** The message type as an array index, from 0 to {@link #TYPES} − 1. */
  public int typeIndex() {
    return type - FIRST_TYPE;
  }

  /** Whether both messages have the same type and observations, whatever their headers say. */
  public boolean hasSameContentAs(ObservationFrame other) {
    BitReader own = afterHeader();
    BitReader others = other.afterHeader();
    boolean same = type == other.type && frame.length() == other.frame.length();
    while (same && own.has(Byte.SIZE)) {
      same = own.unsigned(Byte.SIZE) == others.unsigned(Byte.SIZE);
    }
    return same;
  }

  public int stationId() {
    return frame.body().unsignedInt(Frame.STATION_ID_BITS);
  }

  /**
   * Whether the header gives a smoothing interval, so that the codes are smoothed by the phases.
   */
  public boolean isSmoothed() {
    BitReader bits = afterHeader();
    int throughInterval =
        isMsm()
            ? MsmLayout.STATION_FLAGS_BITS
            : LegacyLayout.COUNT_BITS + LegacyLayout.SMOOTHING_BITS;
    bits.skip(throughInterval - SMOOTHING_INTERVAL_BITS);
    return bits.unsignedInt(SMOOTHING_INTERVAL_BITS) != 0;
  }

  public boolean isMsm() {
    return MsmLayout.isMsm(type);
  }

  /** Whether the ranges include their whole milliseconds. */
  public boolean hasWholeRanges() {
    return isMsm() ? MsmLayout.of(type).hasWholeRanges() : LegacyLayout.of(type).extended();
  }

  /**
   * Ranks the message types by detail: MSM4 to MSM7 give 4 to 7, legacy L1 and L2 gives 2, legacy
   * L1 gives 1, and ranges modulo 1 ms give 0. If two messages carry a signal, the higher rank is
   * used.
   */
  public int richness() {
    if (!hasWholeRanges()) {
      return 0;
    }
    return isMsm() ? MsmLayout.of(type).level() : LegacyLayout.of(type).dual() ? 2 : 1;
  }
}
