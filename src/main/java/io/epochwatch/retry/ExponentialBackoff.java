package io.epochwatch.retry;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Computes the growing wait between attempts at an operation that keeps failing, such as connecting
 * to a caster or delivering a notification. After each failure:
 *
 * <pre>
 * ceiling = min(longest, max(first, 2 × ceiling))
 * wait    = uniformly random in [(1 − jitter) × ceiling, ceiling]
 * </pre>
 *
 * The caller passes the {@link Policy} with each failure, so it can depend on the cause. The class
 * is not thread-safe.
 */
public final class ExponentialBackoff {
  /**
   * The bounds of the wait.
   *
   * @param first the ceiling after the first failure
   * @param longest the ceiling at which the doubling stops
   * @param jitter the largest share, from 0 to 1, that is taken off the wait at random, so that
   *     clients which failed together do not retry together
   */
  public record Policy(Duration first, Duration longest, double jitter) {}

  private long ceilingMillis;

  /** Counts one more failure, and returns the time to wait before the next attempt. */
  public Duration nextWait(Policy policy) {
    ceilingMillis =
        Math.min(policy.longest.toMillis(), Math.max(policy.first.toMillis(), 2 * ceilingMillis));
    long shortestMillis = (long) ((1 - policy.jitter) * ceilingMillis);
    return Duration.ofMillis(
        ThreadLocalRandom.current().nextLong(shortestMillis, ceilingMillis + 1));
  }

  /** Forgets the failures so far, so that the next wait is the shortest again. */
  public void reset() {
    ceilingMillis = 0;
  }
}
