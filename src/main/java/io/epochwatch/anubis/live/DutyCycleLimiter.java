package io.epochwatch.anubis.live;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Limits the report thread to about half a core, by pausing it for as long as it has just worked.
 * The periods of all stations end at the same moment, and their reports must not slow the live
 * monitoring.
 */
final class DutyCycleLimiter {
  private static final long WORK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** The longest pause. A longer stretch of work was mostly spent waiting for Kafka or the disk. */
  private static final long MAX_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final CountDownLatch closing;
  private long sinceNanos = System.nanoTime();

  DutyCycleLimiter(CountDownLatch closing) {
    this.closing = closing;
  }

  /**
   * Pauses if enough work has been done. Call it often. It throws {@link CancellationException}
   * instead once shutdown has begun.
   */
  void pauseIfDue() {
    long workedNanos = System.nanoTime() - sinceNanos;
    if (workedNanos >= WORK_NANOS) {
      try {
        if (closing.await(Math.min(workedNanos, MAX_PAUSE_NANOS), TimeUnit.NANOSECONDS)) {
          throw new CancellationException("closing");
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      sinceNanos = System.nanoTime();
    }
  }
}
