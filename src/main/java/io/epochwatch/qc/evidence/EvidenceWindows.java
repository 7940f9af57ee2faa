package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.GpsTime;

/** The half minutes of GPS time, counted from its origin. Stations are compared once in each. */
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
