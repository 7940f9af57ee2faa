package io.epochwatch.rtcm.metadata;

/** When a message that a station sends again and again last came, in the time of its data. */
final class MessageInterval {

  private static final int REMEMBERED_PAUSES = 4;

  private final long[] pausesMillis = new long[REMEMBERED_PAUSES];
  private boolean heard;
  private long lastMillis;
  private long pauses;

  void came(long nowMillis) {
    if (heard && nowMillis > lastMillis) {
      pausesMillis[(int) (pauses++ % REMEMBERED_PAUSES)] = nowMillis - lastMillis;
    }
    heard = true;
    lastMillis = nowMillis;
  }

  boolean wasHeard() {
    return heard;
  }

  /** Whether it has come often enough to be expected again. */
  boolean isKnown() {
    return pauses >= REMEMBERED_PAUSES;
  }

  /** Since the last one, or since the start. */
  long silentMillis(long nowMillis) {
    return nowMillis - lastMillis;
  }

  /** The longest of the recent pauses; zero before the first. */
  long pauseMillis() {
    long longest = 0;
    for (long pause : pausesMillis) {
      longest = Math.max(longest, pause);
    }
    return longest;
  }
}
