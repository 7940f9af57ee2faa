package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.List;

/**
 * Learns which frames end an epoch, so that it can go out without waiting for the next. The
 * multiple-message bit alone will not do: some streams never set it, some never clear it, and some
 * clear it once after the legacy messages and again after the MSM.
 */
final class EpochEndDetector {
  /** Epochs that a frame must have ended where the bit is no help. */
  private static final int PROOFS_WITHOUT_BIT = 10;

  /** Epochs for which a frame is distrusted after it has not been the last. */
  private static final int PENALTY = 3600;

  /** By type and bit: the epochs that such a frame has ended in a row, less any penalty. */
  private final short[] credit = new short[2 * ObservationFrame.TYPES];

  /** Whether the epoch's latest frame is known to be its last. */
  boolean isComplete(EpochFrames epoch) {
    List<ObservationFrame> frames = epoch.frames();
    ObservationFrame last = epoch.last();
    boolean bitCleared = !last.more() && frames.size() > 1 && frames.get(frames.size() - 2).more();
    return credit[key(last)] >= (bitCleared ? 1 : PROOFS_WITHOUT_BIT);
  }

  void wasLast(ObservationFrame frame) {
    credit[key(frame)] = (short) Math.min(credit[key(frame)] + 1, PROOFS_WITHOUT_BIT);
  }

  void wasNotLast(ObservationFrame frame) {
    credit[key(frame)] = -PENALTY;
  }

  private static int key(ObservationFrame frame) {
    return 2 * frame.typeIndex() + (frame.more() ? 1 : 0);
  }
}
