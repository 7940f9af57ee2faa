package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.GpsTime;

/**
 * Numbers the 30 s windows of GPS time, counting from the GPS epoch. Each station emits one {@link
 * Evidence} record per window, and the network engine compares the stations window by window.
 */
public final class EvidenceWindows {
  public static final int SECONDS = 30;
  public static final int PER_MINUTE = 60 / SECONDS;

  private static final long NANOS = SECONDS * GpsTime.NANOS_PER_SECOND;

  private EvidenceWindows() {}

  public static long of(GpsTime time) {
    return time.halfMinute();
  }

  public static GpsTime start(long window) {
    return new GpsTime(window * NANOS);
  }
}
