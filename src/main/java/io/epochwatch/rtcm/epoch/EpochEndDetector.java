package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.List;

/**
 * Learns which message type ends a stream's epochs, so that {@link EpochAssembler} can emit an
 * epoch without waiting for the next one. RTCM's multiple-message bit should mark the last frame,
 * but it cannot be trusted alone. Some streams never set it, some never clear it, and some clear it
 * once after the legacy messages and again after the MSM.
 */
final class EpochEndDetector {
  /**
   * The number of epochs that a message type must have ended, where the bit does not confirm it.
   */
  private static final int EPOCHS_WITHOUT_BIT = 10;

  /**
   * After a message type was followed by more frames, it must end this many epochs (an hour at 1
   * Hz) before it is trusted again.
   */
  private static final int PENALTY_EPOCHS = 3600;

  /** For each message type and bit value: the epochs that it has ended, less any penalty. */
  private final short[] credit = new short[2 * ObservationFrame.TYPES];

  /** Whether the epoch's latest frame is known to be its last. */
  boolean isComplete(EpochFrames epoch) {
    List<ObservationFrame> frames = epoch.frames();
    ObservationFrame last = epoch.last();
    boolean bitCleared = !last.more() && frames.size() > 1 && frames.get(frames.size() - 2).more();
    return credit[key(last)] >= (bitCleared ? 1 : EPOCHS_WITHOUT_BIT);
  }

  void wasLast(ObservationFrame frame) {
    credit[key(frame)] = (short) Math.min(credit[key(frame)] + 1, EPOCHS_WITHOUT_BIT);
  }

  void wasNotLast(ObservationFrame frame) {
    credit[key(frame)] = -PENALTY_EPOCHS;
  }

  private static int key(ObservationFrame frame) {
    return 2 * frame.typeIndex() + (frame.more() ? 1 : 0);
  }
}
