package io.epochwatch.ntrip;

import io.epochwatch.gnss.GpsTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Computes how long a {@link Link} may go without an epoch before it counts as stalled and is
 * reconnected. The time-out is {@code max(configured time, 25 × interval)}, where the interval is
 * the shortest of the last eight steps between time tags. Until a step is known, it is 2.5 times
 * the configured time.
 */
final class StallTimeout {
  /** Some links hold back twenty epochs and then deliver them all. */
  private static final int INTERVALS = 25;

  /** With the default of 30 s, this lets a stream of one epoch a minute show its interval. */
  private static final double FACTOR_UNTIL_LEARNT = 2.5;

  private static final double LONGEST_INTERVAL_SECONDS = 120;

  private final double leastSeconds;
  private final double[] stepsSeconds = new double[8];
  private int next;
  private @Nullable GpsTime last;

  StallTimeout(double leastSeconds) {
    this.leastSeconds = leastSeconds;
    Arrays.fill(stepsSeconds, Double.POSITIVE_INFINITY);
  }

  void observe(GpsTime tag) {
    double step = last == null ? 0 : tag.secondsSince(last);
    last = tag;
    if (step > 0 && step <= LONGEST_INTERVAL_SECONDS) {
      stepsSeconds[next] = step;
      next = (next + 1) % stepsSeconds.length;
    }
  }

  double seconds() {
    double interval = Arrays.stream(stepsSeconds).min().orElseThrow();
    return Double.isInfinite(interval)
        ? FACTOR_UNTIL_LEARNT * leastSeconds
        : Math.max(leastSeconds, INTERVALS * interval);
  }
}
