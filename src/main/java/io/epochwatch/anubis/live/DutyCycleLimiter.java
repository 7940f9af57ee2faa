package io.epochwatch.anubis.live;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Makes a thread rest as long as it has worked. Every station's period ends at the same moment, and
 * their reports must not take a whole core from the monitoring.
 */
final class DutyCycleLimiter {
  private static final long SHIFT_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** A longer shift was mostly spent waiting for Kafka or the disk. */
  private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final CountDownLatch closing;
  private long sinceNanos = System.nanoTime();

  DutyCycleLimiter(CountDownLatch closing) {
    this.closing = closing;
  }

  /**
   * Call it often. Throws {@link CancellationException} in place of a rest once closing has begun.
   */
  void takeIfDue() {
    long workedNanos = System.nanoTime() - sinceNanos;
    if (workedNanos >= SHIFT_NANOS) {
      try {
        if (closing.await(Math.min(workedNanos, LONGEST_REST_NANOS), TimeUnit.NANOSECONDS)) {
          throw new CancellationException("closing");
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      sinceNanos = System.nanoTime();
    }
  }
}
