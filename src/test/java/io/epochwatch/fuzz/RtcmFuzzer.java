package io.epochwatch.fuzz;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.CaptureSplitter;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.frame.Crc24q;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/**
 * Jazzer target for the RTCM decoder and the capture splitter. Each input is tried as it is, and
 * again with its CRCs repaired, so that mutations reach the message decoders.
 */
public final class RtcmFuzzer {
  private static final long ARRIVAL_MILLIS = 1_710_347_727_000L;
  private static final List<WeekSource> WEEKS =
      List.of(
          WeekSource.onDate(LocalDate.of(2024, 3, 13)),
          WeekSource.fromArrival(),
          WeekSource.fromStream());

  private RtcmFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    WeekSource week = WEEKS.get(input.length % WEEKS.size());
    for (byte[] bytes : List.of(input, withValidCrcs(input))) {
      if (!decode(week, bytes, bytes.length).equals(decode(week, bytes, 61))) {
        throw new AssertionError("the records depend on how the bytes are split");
      }
      if (CaptureSplitter.split(bytes).stream().mapToInt(piece -> piece.bytes().remaining()).sum()
          != bytes.length) {
        throw new AssertionError("the pieces do not add up to the capture");
      }
    }
  }

  /** The records, then the counts or the refusal. */
  private static List<Object> decode(WeekSource week, byte[] bytes, int packetBytes) {
    List<Object> results = new ArrayList<>();
    RtcmDecoder decoder = new RtcmDecoder(week, LeapSeconds.BUILT_IN, results::add);
    try {
      for (int at = 0; at < bytes.length; at += packetBytes) {
        decoder.accept(
            ByteBuffer.wrap(bytes, at, Math.min(packetBytes, bytes.length - at)), ARRIVAL_MILLIS);
      }
      decoder.finish();
      results.add(decoder.takeCounts());
    } catch (BadInputException noDate) {
      results.add(noDate.getMessage());
    }
    return results;
  }

  private static byte[] withValidCrcs(byte[] input) {
    byte[] bytes = input.clone();
    for (int at = 0; at + 6 <= bytes.length; at++) {
      int crcAt = at + 3 + (((bytes[at + 1] & 3) << 8) | (bytes[at + 2] & 0xff));
      if (bytes[at] == (byte) 0xD3 && crcAt + 3 <= bytes.length) {
        bytes[at + 1] &= 3;
        int crc = Crc24q.of(bytes, at, crcAt);
        ByteBuffer.wrap(bytes).putShort(crcAt, (short) (crc >> 8)).put(crcAt + 2, (byte) crc);
        at = crcAt + 2;
      }
    }
    return bytes;
  }
}
