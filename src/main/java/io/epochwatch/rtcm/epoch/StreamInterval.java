package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Estimates the interval between a stream's epochs, so that the decoder can tell a regular step in
 * time from a gap or a jump. The estimate is the smaller of the last two steps, so one gap does not
 * change it.
 */
final class StreamInterval {
  /** The estimate until a step is known. No stream is expected to be slower. */
  static final long ASSUMED_MILLIS = Millis.MINUTE;

  private long millis = ASSUMED_MILLIS;
  private long lastMillis = ASSUMED_MILLIS;

  long millis() {
    return millis;
  }

  /** The latest step, even if it was a gap. */
  long lastMillis() {
    return lastMillis;
  }

  void learn(long stepMillis) {
    millis = Math.min(lastMillis, stepMillis);
    lastMillis = stepMillis;
  }

  /** Lowers the estimate to a step that was seen within a single satellite system. */
  void limitTo(long stepMillis) {
    millis = Math.min(millis, stepMillis);
  }

  /** Whether a step is at most 1.5 intervals, and so cannot have skipped an epoch. */
  boolean covers(long stepMillis) {
    return 2 * stepMillis <= 3 * millis;
  }
}
