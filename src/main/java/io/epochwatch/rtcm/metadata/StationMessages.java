package io.epochwatch.rtcm.metadata;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.rtcm.frame.BitReader;
import io.epochwatch.rtcm.frame.BitWriter;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.Millis;
import io.epochwatch.text.Text;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the RTCM 3 messages in which a station describes itself: its position (1005,
 * 1006), antenna and receiver (1007, 1008, 1033), date (1013, 1029) and GLONASS biases (1230).
 */
public final class StationMessages {
  public static final int POSITION = 1005;
  public static final int POSITION_AND_HEIGHT = 1006;
  public static final int ANTENNA = 1007;
  public static final int ANTENNA_AND_SERIAL = 1008;
  public static final int SYSTEM_PARAMETERS = 1013;
  public static final int TEXT = 1029;
  public static final int EQUIPMENT = 1033;
  public static final int GLONASS_BIASES = 1230;

  private static final double UNITS_PER_METER = 10_000;
  private static final int REALIZATION_BITS = 6;
  private static final int SERVICE_BITS = 4;
  private static final int COORDINATE_BITS = 38;

  /** The oscillator and quarter-cycle indicators stand between the coordinates. */
  private static final int INDICATOR_BITS = 2;

  private static final int HEIGHT_BITS = 16;
  private static final int SETUP_BITS = 8;
  private static final int MJD_BITS = 16;
  private static final int SECOND_BITS = 17;
  private static final int ANNOUNCEMENT_COUNT_BITS = 5;
  private static final int LEAP_BITS = 8;

  private StationMessages() {}

  /** What a 1005 or 1006 says, or null if it is too short. */
  static @Nullable StationMetadata readPosition(Frame frame) {
    boolean hasHeight = frame.type() == POSITION_AND_HEIGHT;
    int leadingBits = Frame.STATION_ID_BITS + REALIZATION_BITS + SERVICE_BITS;
    BitReader bits = frame.body();
    if (!bits.has(
        leadingBits + 3 * COORDINATE_BITS + 2 * INDICATOR_BITS + (hasHeight ? HEIGHT_BITS : 0))) {
      return null;
    }
    Vector3 position =
        new Vector3(
            coordinate(bits, leadingBits),
            coordinate(bits, INDICATOR_BITS),
            coordinate(bits, INDICATOR_BITS));
    double heightMeters = hasHeight ? bits.unsignedInt(HEIGHT_BITS) / UNITS_PER_METER : 0;
    return StationMetadata.UNKNOWN.withPosition(
        position.length() == 0 ? null : position, new Enu(0, 0, heightMeters));
  }

  private static double coordinate(BitReader bits, int skippedBits) {
    bits.skip(skippedBits);
    return (double) bits.signed(COORDINATE_BITS) / UNITS_PER_METER;
  }

  public static byte[] writePosition(int stationId, Vector3 position, double heightMeters) {
    long height =
        Math.max(0, Math.min((1 << HEIGHT_BITS) - 1, Math.round(heightMeters * UNITS_PER_METER)));
    return new BitWriter(POSITION_AND_HEIGHT)
        .put(Frame.STATION_ID_BITS, stationId)
        .put(REALIZATION_BITS, 0)
        .put(SERVICE_BITS, 0b1110) // GPS, GLONASS and Galileo, from a physical station
        .put(COORDINATE_BITS, Math.round(position.x() * UNITS_PER_METER))
        .put(INDICATOR_BITS, 0)
        .put(COORDINATE_BITS, Math.round(position.y() * UNITS_PER_METER))
        .put(INDICATOR_BITS, 0)
        .put(COORDINATE_BITS, Math.round(position.z() * UNITS_PER_METER))
        .put(HEIGHT_BITS, height)
        .toFrame();
  }

  /** What a 1007, 1008 or 1033 says, or null if it is too short. */
  static @Nullable StationMetadata readEquipment(Frame frame) {
    int count = frame.type() == EQUIPMENT ? 5 : frame.type() == ANTENNA_AND_SERIAL ? 2 : 1;
    String[] texts = {"", "", "", "", ""};
    BitReader bits = frame.body();
    bits.skip(Frame.STATION_ID_BITS);
    for (int i = 0; i < count; i++) {
      String text = readText(bits);
      if (text == null) {
        return null;
      }
      texts[i] = text;
      bits.skip(i == 0 ? SETUP_BITS : 0);
    }
    return StationMetadata.UNKNOWN
        .withAntenna(texts[0], texts[1])
        .withReceiver(texts[2], texts[3], texts[4]);
  }

  /** A counted Latin-1 string, with control characters blanked so that it is safe to show. */
  private static @Nullable String readText(BitReader bits) {
    if (!bits.has(8)) {
      return null;
    }
    char[] text = new char[bits.unsignedInt(8)];
    if (!bits.has(8 * text.length)) {
      return null;
    }
    for (int i = 0; i < text.length; i++) {
      text[i] = (char) bits.unsignedInt(8);
    }
    return Text.withoutControls(new String(text), ' ').strip();
  }

  public static byte[] writeEquipment(int stationId, StationMetadata station) {
    return new BitWriter(EQUIPMENT)
        .put(Frame.STATION_ID_BITS, stationId)
        .text(station.antennaType())
        .put(SETUP_BITS, 0)
        .text(station.antennaSerial())
        .text(station.receiverType())
        .text(station.receiverFirmware())
        .text(station.receiverSerial())
        .toFrame();
  }

  /** The UTC with which a 1013 or 1029 begins, unless the message is too short. */
  public static OptionalLong unixMillis(Frame frame) {
    BitReader bits = frame.body();
    bits.skip(Frame.STATION_ID_BITS);
    if (!bits.has(MJD_BITS + SECOND_BITS)) {
      return OptionalLong.empty();
    }
    long day = bits.unsigned(MJD_BITS) - Millis.UNIX_EPOCH_MJD;
    return OptionalLong.of(day * Millis.DAY + bits.unsigned(SECOND_BITS) * Millis.SECOND);
  }

  public static byte[] writeSystemParameters(int stationId, GpsTime time, LeapSeconds leap) {
    long unixMillis = leap.toUtc(time).toEpochMilli();
    return new BitWriter(SYSTEM_PARAMETERS)
        .put(Frame.STATION_ID_BITS, stationId)
        .put(MJD_BITS, unixMillis / Millis.DAY + Millis.UNIX_EPOCH_MJD)
        .put(SECOND_BITS, unixMillis % Millis.DAY / Millis.SECOND)
        .put(ANNOUNCEMENT_COUNT_BITS, 0)
        .put(LEAP_BITS, leap.at(time))
        .toFrame();
  }

  /** Whether a 1230 holds the biases that its mask announces. No check needs their values. */
  public static boolean hasGlonassBiases(Frame frame) {
    BitReader bits = frame.body();
    bits.skip(Frame.STATION_ID_BITS + 4);
    return bits.has(4) && bits.has(16 * Long.bitCount(bits.mask(4)));
  }
}
