package io.epochwatch.rtcm;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.Physics;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.frame.BitReader;
import io.epochwatch.rtcm.frame.BitWriter;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Crc24q;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.frame.FrameScanner;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds small RTCM streams for tests, and edits single fields of their frames. */
public final class Streams {
  static final GpsTime START = GpsTime.parse("2024-03-13T12:00:00");
  static final WeekSource WEEK = WeekSource.onDate(LocalDate.of(2024, 3, 13));
  static final Satellite G05 = Satellite.parse("G05");
  static final Signal L1 = Signal.of(GnssSystem.GPS, "1C");

  /** The rows of {@link #epoch}: GPS, Galileo, GLONASS and BeiDou, each in a frame of its own. */
  static final int ROWS = 4;

  // Places in a payload, in bits.
  static final int TAG_BIT = 24;
  static final int MORE_BIT = 54;

  private Streams() {}

  static EpochBuilder add(EpochBuilder epoch, String name, String code, double meters, int flags) {
    Satellite satellite = Satellite.parse(name);
    Signal signal = Signal.of(satellite.system(), code);
    if (satellite.system() == GnssSystem.GLONASS) {
      epoch.channel(satellite, -3);
    }
    double wavelengthMeters = signal.wavelengthMeters(-3);
    return epoch.add(
        satellite, signal, meters, meters / wavelengthMeters, -100 / wavelengthMeters, 45, flags);
  }

  static Epoch epoch(GpsTime time) {
    double meters = 2.2e7 + time.secondOfDay();
    EpochBuilder epoch = new EpochBuilder();
    for (String name : List.of("G05", "E11", "R07")) {
      add(epoch, name, "1C", meters, 0);
    }
    return add(epoch, "C20", "2I", meters, 0).build(time, Epoch.NO_ARRIVAL);
  }

  static RtcmEncoder encoder(int level) {
    return new RtcmEncoder(1, level, LeapSeconds.BUILT_IN);
  }

  /** The MSM7 frames of epochs at these seconds after the start. */
  static List<byte[]> at(double... seconds) {
    return at(encoder(7), START, seconds);
  }

  static List<byte[]> at(RtcmEncoder encoder, GpsTime start, double... seconds) {
    List<byte[]> frames = new ArrayList<>();
    for (double second : seconds) {
      frames.addAll(frames(encoder.encode(epoch(start.plusSeconds(second)))));
    }
    return frames;
  }

  static double[] steps(int count, double interval) {
    return IntStream.range(0, count)
        .mapToDouble(i -> Math.round(i * interval * 1000) / 1000.0)
        .toArray();
  }

  static List<Double> list(double... seconds) {
    return DoubleStream.of(seconds).boxed().toList();
  }

  /** Returns the valid frames among the bytes. */
  public static List<byte[]> frames(byte[] bytes) {
    List<byte[]> frames = new ArrayList<>();
    new FrameScanner(
            (frame, end) ->
                frames.add(Arrays.copyOfRange(bytes, (int) end - frame.length(), (int) end)),
            new Counters())
        .accept(ByteBuffer.wrap(bytes));
    return frames;
  }

  public static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    parts.forEach(all::writeBytes);
    return all.toByteArray();
  }

  public static int type(byte[] frame) {
    return (int) field(frame, 0, 12);
  }

  static long field(byte[] frame, int payloadBit, int bits) {
    BitReader reader = new Frame(frame, 0, frame.length).body();
    reader.skip(payloadBit - Frame.TYPE_BITS);
    return reader.unsigned(bits);
  }

  /** Returns a copy of a frame with one field changed and the CRC recomputed. */
  static byte[] with(byte[] frame, int payloadBit, int bits, long value) {
    byte[] copy = frame.clone();
    overwrite(copy, 24 + payloadBit, bits, value);
    overwrite(copy, 8 * (copy.length - 3), 24, Crc24q.of(copy, 0, copy.length - 3));
    return copy;
  }

  /** Returns a valid frame with only the first bytes of this one's payload. */
  static byte[] shortened(byte[] frame, int payloadBytes) {
    return with(Arrays.copyOf(frame, payloadBytes + 6), -10, 10, payloadBytes);
  }

  static byte[] withMore(byte[] frame, boolean more) {
    return with(
        frame,
        type(frame) >= 1009 && type(frame) <= 1012 ? MORE_BIT - 3 : MORE_BIT,
        1,
        more ? 1 : 0);
  }

  static byte[] shifted(byte[] msm, long millis) {
    return with(msm, TAG_BIT, 30, field(msm, TAG_BIT, 30) + millis);
  }

  /** A 1002 for G05 at 22,000 km. */
  static byte[] legacy(double second, double phaseMinusCodeMeters, int lockIndicator) {
    return new BitWriter(1002)
        .put(12, 1)
        .put(30, Math.round(START.plusSeconds(second).secondOfWeek() * 1000))
        .put(1 + 5, 1)
        .put(4 + 6, 5)
        .put(1 + 24, Math.round((2.2e7 - 73 * Physics.LIGHT_MILLISECOND) / 0.02))
        .signedOrInvalid(20, phaseMinusCodeMeters / 0.0005)
        .put(7, lockIndicator)
        .put(8, 73)
        .put(8, 180)
        .toFrame();
  }

  private static void overwrite(byte[] bytes, int firstBit, int bits, long value) {
    for (int i = 0; i < bits; i++) {
      int at = (firstBit + i) / 8;
      int mask = 0x80 >> ((firstBit + i) % 8);
      bytes[at] =
          (byte) (((value >> (bits - 1 - i)) & 1) == 1 ? bytes[at] | mask : bytes[at] & ~mask);
    }
  }
}
