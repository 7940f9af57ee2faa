package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.observation.ObservationFrame;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the CRCs of a stream's recent observation frames, and the last frame of each message
 * type. {@link TimeTagFilter} uses it to decide whether a frame with an old time tag is a repeat,
 * is late, or comes from a second receiver.
 */
final class RecentFrames {

  /** Over a minute of a stream at 1 Hz with every system. */
  private static final int REMEMBERED_FRAMES = 512;

  private final int[] crcs = new int[REMEMBERED_FRAMES];
  private final @Nullable ObservationFrame[] byType = new ObservationFrame[ObservationFrame.TYPES];
  private int next;

  void add(ObservationFrame frame) {
    crcs[next] = frame.frame().crc();
    next = (next + 1) % REMEMBERED_FRAMES;
    byType[frame.typeIndex()] = frame;
  }

  boolean contains(ObservationFrame frame) {
    int crc = frame.frame().crc();
    return Arrays.stream(crcs).anyMatch(known -> known == crc);
  }

  @Nullable ObservationFrame lastOfType(ObservationFrame frame) {
    return byType[frame.typeIndex()];
  }
}
