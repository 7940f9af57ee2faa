package io.epochwatch.kafka;

import java.util.concurrent.TimeUnit;

/**
 * Keeps a repeating failure from flooding the log. A caller logs only if {@link #allows} returns
 * true, which it does five times a minute. The class is thread-safe.
 */
public final class LogRateLimiter {
  private static final int LINES = 5;
  private static final long PERIOD_NANOS = TimeUnit.MINUTES.toNanos(1);

  private long periodStartNanos = System.nanoTime();
  private int lines;

  public synchronized boolean allows() {
    long now = System.nanoTime();
    if (now - periodStartNanos > PERIOD_NANOS) {
      periodStartNanos = now;
      lines = 0;
    }
    return lines++ < LINES;
  }
}
