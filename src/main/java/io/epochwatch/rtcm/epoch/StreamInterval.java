package io.epochwatch.rtcm.epoch;

import io.epochwatch.rtcm.frame.Millis;

/** A stream's interval: the smaller of its last two steps, so that one gap does not pass for it. */
final class StreamInterval {
  /** Holds until a step is known. No stream is expected to be slower. */
  static final long ASSUMED_MILLIS = Millis.MINUTE;

  private long millis = ASSUMED_MILLIS;
  private long lastMillis = ASSUMED_MILLIS;

  long millis() {
    return millis;
  }

  /** The latest step, be it usual or not. */
  long lastMillis() {
    return lastMillis;
  }

  void learn(long stepMillis) {
    millis = Math.min(lastMillis, stepMillis);
    lastMillis = stepMillis;
  }

  /** Takes a step that only one system has shown. */
  void limitTo(long stepMillis) {
    millis = Math.min(millis, stepMillis);
  }

  /** Whether a step is too short to have left out an epoch. */
  boolean covers(long stepMillis) {
    return 2 * stepMillis <= 3 * millis;
  }
}
