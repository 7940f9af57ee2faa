package io.epochwatch.input.file;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.rtcm.RtcmDecoder;
import io.epochwatch.rtcm.ephemeris.EphemerisLayout;
import io.epochwatch.rtcm.epoch.WeekSource;
import io.epochwatch.rtcm.observation.ObservationFrame;
import io.epochwatch.station.StreamContent;
import io.epochwatch.station.StreamCounts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;

/**
 * Tests whether a file is an RTCM 3 capture, by decoding its start up to the first observation
 * message. If there is none, the counts of what was found instead are used to tell the user why the
 * file cannot be used.
 *
 * @param reachedLimit whether the search stopped at its size limit, before the end of the file
 */
record CaptureProbe(StreamCounts counts, boolean reachedLimit) {

  private static final int BLOCK_BYTES = 1 << 11;

  /**
   * With this many CRC errors a file is taken for damaged RTCM. Other data rarely looks like frames
   * so often.
   */
  private static final int CRC_ERRORS_OF_A_CAPTURE = 3;

  static CaptureProbe read(InputStream in) throws IOException {
    WeekSource anyWeek = WeekSource.onDate(LocalDate.of(2020, 1, 1));
    RtcmDecoder decoder = new RtcmDecoder(anyWeek, LeapSeconds.BUILT_IN, record -> {});
    StreamCounts counts = StreamCounts.NONE;
    byte[] block = new byte[BLOCK_BYTES];
    int length = 0;
    while (length >= 0 && counts.bytes() < CaptureReader.SEARCH_BYTES && !hasObservations(counts)) {
      try {
        length = in.read(block);
      } catch (IOException e) {
        if (counts.frames() == 0) {
          throw e;
        }
        length = -1;
      }
      if (length < 0) {
        decoder.finish();
      } else {
        decoder.accept(ByteBuffer.wrap(block, 0, length), Epoch.NO_ARRIVAL);
      }
      counts = counts.plus(decoder.takeCounts());
    }
    return new CaptureProbe(counts, length >= 0);
  }

  private static boolean hasObservations(StreamCounts counts) {
    return counts.messages().keySet().stream().anyMatch(ObservationFrame::isObservation);
  }

  boolean hasOnlyEphemerides() {
    return !hasObservations(counts)
        && counts.messages().keySet().stream().anyMatch(type -> EphemerisLayout.of(type) != null);
  }

  /**
   * Throws if the file has neither observations nor ephemerides, and says what it holds instead.
   */
  void requireUsable(byte[] head) {
    if (hasObservations(counts) || hasOnlyEphemerides()) {
      return;
    }
    String limit =
        reachedLimit
            ? " in its first "
                + (CaptureReader.SEARCH_BYTES >> 20)
                + " MiB, which is the limit for data before the first frame of observations"
            : "";
    if (counts.notices().contains(StreamContent.RTCM_2)) {
      throw new NotGnssData(StreamContent.RTCM_2);
    }
    if (counts.frames() > 0 || counts.crcErrors() >= CRC_ERRORS_OF_A_CAPTURE) {
      String refusal =
          "RTCM 3 with no observations" + limit + ": " + StreamContent.withoutEpochs(counts);
      // A valid stream without observations may be skipped in a folder. A damaged one is an error.
      throw counts.frames() > counts.crcErrors() && !reachedLimit
          ? new NotGnssData(refusal)
          : new BadInputException(refusal);
    }
    throw new NotGnssData(
        ForeignFormat.describe(head) + (reachedLimit ? " (no RTCM 3 frame" + limit + ")" : ""));
  }
}
