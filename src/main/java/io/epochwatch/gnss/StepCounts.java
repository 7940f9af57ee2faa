package io.epochwatch.gnss;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A histogram of the time steps between epochs, whose most frequent value is a recording's
 * interval. It is for finished files. A live stream's interval may change, and {@code
 * IntervalEstimator} follows that.
 */
public final class StepCounts {
  /** Bounds the memory that wild time tags take. */
  private final int mostDistinctSteps;

  private final SortedMap<Long, Integer> byMillis = new TreeMap<>();

  public StepCounts(int mostDistinctSteps) {
    this.mostDistinctSteps = mostDistinctSteps;
  }

  /** Counts a step, and returns it to the nearest millisecond. */
  public long add(long stepNanos) {
    long millis = Math.round((double) stepNanos / GpsTime.NANOS_PER_MILLISECOND);
    if (byMillis.size() < mostDistinctSteps || byMillis.containsKey(millis)) {
      byMillis.merge(millis, 1, Integer::sum);
    }
    return millis;
  }

  public SortedMap<Long, Integer> byMillis() {
    return Collections.unmodifiableSortedMap(byMillis);
  }

  /** The most frequent step, the smaller on a tie; NaN without any. */
  public double usualSeconds() {
    return byMillis.isEmpty()
        ? Double.NaN
        : Collections.max(byMillis.entrySet(), Map.Entry.comparingByValue()).getKey() / 1e3;
  }
}
