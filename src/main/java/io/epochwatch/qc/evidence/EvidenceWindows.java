package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.GpsTime;

/**
 * Numbers the 30 s windows of GPS time, counting from the GPS epoch. Each station reports its
 * symptoms once per window ({@link Evidence}), and the stations are compared window by window to
 * find the faults that they share.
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
