package io.epochwatch.rtcm.epoch;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.rtcm.frame.Counters;
import io.epochwatch.rtcm.frame.Frame;
import io.epochwatch.rtcm.observation.LegacyDecoder;
import io.epochwatch.rtcm.observation.MsmDecoder;
import io.epochwatch.rtcm.observation.ObservationCollector;
import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Decodes the observation frames of one accepted epoch into an {@link Epoch}. Where several message
 * types carry the same signal, such as MSM7 and 1004, the one with the higher {@link
 * ObservationFrame#richness} is decoded first and its values are used.
 */
public final class EpochDecoder {
  private static final Comparator<ObservationFrame> RICHEST_FIRST =
      Comparator.comparingInt(frame -> -frame.richness());

  private final ObservationCollector rows;
  private final LegacyDecoder legacy;
  private final MsmDecoder msm;

  /**
   * A message type in the last epoch whose ranges are modulo 1 ms, if its system had nothing
   * better. It is named in a notice.
   */
  private int ambiguousType = Frame.NO_TYPE;

  public EpochDecoder(ObservationCollector rows, Counters counters) {
    this.rows = rows;
    legacy = new LegacyDecoder(rows);
    msm = new MsmDecoder(rows, counters);
  }

  public Epoch decode(List<ObservationFrame> epoch, long timeMillis, long arrivalMillis) {
    List<ObservationFrame> frames = new ArrayList<>(epoch);
    frames.sort(RICHEST_FIRST);
    rows.begin(timeMillis);
    ambiguousType = Frame.NO_TYPE;
    int wholeSystems = 0;
    for (ObservationFrame frame : frames) {
      int system = 1 << frame.system().ordinal();
      if (frame.hasWholeRanges()) {
        wholeSystems |= system;
        decode(frame);
      } else if ((wholeSystems & system) == 0) {
        ambiguousType = frame.type();
        decode(frame);
      }
    }
    return rows.build(arrivalMillis);
  }

  private void decode(ObservationFrame frame) {
    rows.beginMessage(frame);
    if (frame.isMsm()) {
      msm.decode(frame);
    } else {
      legacy.decode(frame);
    }
  }

  public void addNotices(List<String> notices) {
    if (rows.lacksChannel()) {
      notices.add(
          "GLONASS phase is not checked until the frequency channels are known:"
              + " send 1020, 1012, MSM5 or MSM7");
    }
    if (ambiguousType != Frame.NO_TYPE) {
      notices.add(
          "message "
              + ambiguousType
              + " gives ranges only modulo 1 ms, so only gaps, latency and tracked satellites are"
              + " checked: send MSM4 or higher");
    }
  }
}
