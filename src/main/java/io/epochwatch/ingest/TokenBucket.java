package io.epochwatch.ingest;

/** A token bucket of bytes. A stream that overdraws it is not read until it has refilled. */
final class TokenBucket {
  /** A 20 Hz stream of all systems in MSM7 has about two thirds of this. */
  static final int DEFAULT_BYTES_PER_SECOND = 64_000;

  /** Tiny records cost the pipeline more than their bytes, so each counts as at least this many. */
  static final int BYTES_PER_RECORD = 1_000;

  /** Room for a backlog that a link delivers at once. */
  private static final int BURST_SECONDS = 10;

  private final double bytesPerSecond;
  private double creditBytes;
  private long lastNanos;

  TokenBucket(double bytesPerSecond, long nowNanos) {
    this.bytesPerSecond = bytesPerSecond;
    this.creditBytes = BURST_SECONDS * bytesPerSecond;
    this.lastNanos = nowNanos;
  }

  void charge(int bytes, int records, long nowNanos) {
    refill(nowNanos);
    creditBytes -= Math.max(bytes, (long) records * BYTES_PER_RECORD);
  }

  boolean isExceeded(long nowNanos) {
    if (creditBytes < 0) {
      refill(nowNanos);
    }
    return creditBytes < 0;
  }

  private void refill(long nowNanos) {
    double earned = bytesPerSecond * ((nowNanos - lastNanos) / 1e9);
    creditBytes = Math.min(BURST_SECONDS * bytesPerSecond, creditBytes + earned);
    lastNanos = nowNanos;
  }
}
