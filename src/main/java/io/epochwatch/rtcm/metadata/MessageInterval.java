package io.epochwatch.rtcm.metadata;

/**
 * Tracks when a periodic RTCM message, such as the station's position, last came and how far apart
 * its recent occurrences were. {@link StationMessageTracker} uses it to notice that the message has
 * stopped. Times are on that class's data clock, which does not advance during gaps.
 */
final class MessageInterval {

  private static final int REMEMBERED_INTERVALS = 4;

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

  /** The longest of the recent intervals, or zero until two messages have come. */
  long longestIntervalMillis() {
    long longest = 0;
    for (long interval : intervalsMillis) {
      longest = Math.max(longest, interval);
    }
    return longest;
  }
}
