package io.epochwatch.ingest;

/**
 * Limits one stream's data rate with a token bucket, so that a flooding station cannot harm the
 * others. Credit in bytes accrues at a fixed rate, up to ten seconds' worth. {@link StreamStation}
 * stops reading while the credit is negative.
 */
final class TokenBucket {
  /** A 20 Hz stream of all systems in MSM7 has about two thirds of this. */
  static final int DEFAULT_BYTES_PER_SECOND = 64_000;

  /** Tiny records cost the pipeline more than their bytes, so each counts as at least this many. */
  static final int BYTES_PER_RECORD = 1_000;

  /** The bucket's size. It lets through the backlog that a link delivers after a short stall. */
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
