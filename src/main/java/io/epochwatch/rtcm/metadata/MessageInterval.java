package io.epochwatch.rtcm.metadata;

import io.epochwatch.rtcm.frame.Millis;
import java.util.Arrays;

/**
 * Tracks when a periodic RTCM message, such as the station's position, last came and how far apart
 * its recent occurrences were. {@link StationMessageTracker} uses it to notice that the message has
 * stopped. Times are on that class's data clock, which does not advance during gaps.
 */
final class MessageInterval {

  private static final int REMEMBERED_INTERVALS = 4;

  /** A message has stopped after this many intervals, and at least a minute. */
  private static final int INTERVALS_TO_STOP = 5;

  private final long[] intervalsMillis = new long[REMEMBERED_INTERVALS];
  private boolean hasCome;
  private long lastMillis;
  private long intervals;

  void received(long nowMillis) {
    if (hasCome && nowMillis > lastMillis) {
      intervalsMillis[(int) (intervals++ % REMEMBERED_INTERVALS)] = nowMillis - lastMillis;
    }
    hasCome = true;
    lastMillis = nowMillis;
  }

  boolean wasReceived() {
    return hasCome;
  }

  /** Whether it has come often enough to be expected again. */
  boolean isKnown() {
    return intervals >= REMEMBERED_INTERVALS;
  }

  /** The time since the last message, or since the start of the stream if none has come. */
  long silentMillis(long nowMillis) {
    return nowMillis - lastMillis;
  }

  /**
   * The median of the recent intervals, which a lost message does not change; zero until two
   * messages have come.
   */
  long usualMillis() {
    long[] sorted = Arrays.copyOf(intervalsMillis, (int) Math.min(intervals, REMEMBERED_INTERVALS));
    Arrays.sort(sorted);
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  boolean hasStopped(long nowMillis) {
    return silentMillis(nowMillis)
        > Math.max(Millis.MINUTE, INTERVALS_TO_STOP * longestIntervalMillis());
  }

  /** The longest of the recent intervals, or zero until two messages have come. */
  long longestIntervalMillis() {
    long longest = 0;
    for (long interval : intervalsMillis) {
      longest = Math.max(longest, interval);
    }
    return longest;
  }
}
