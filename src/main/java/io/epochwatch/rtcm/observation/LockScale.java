package io.epochwatch.rtcm.observation;

import io.epochwatch.rtcm.frame.Millis;

/**
 * The three tables by which RTCM observation messages encode lock time, the time for which a
 * carrier phase has been tracked without a break. Each converts between a lock-time indicator and
 * the minimum lock time that it stands for.
 */
public enum LockScale {
  /** DF013, DF019, DF043 and DF049. */
  LEGACY(127),
  /** DF402, of MSM2 to MSM5. */
  COARSE(15),
  /** DF407, of MSM6 and MSM7. */
  FINE(704);

  private final int highest;

  LockScale(int highest) {
    this.highest = highest;
  }

  /** Whether the indicator means anything; the top of DF407's range is reserved. */
  boolean isDefined(int indicator) {
    return indicator <= highest;
  }

  /** Whether the indicator proves that the lock is younger than this. */
  boolean isShorterThan(int indicator, long millis) {
    return indicator < highest && minimumMillis(indicator + 1) <= millis;
  }

  public long minimumMillis(int indicator) {
    return switch (this) {
      case LEGACY -> {
        int doublings = indicator / 24;
        long seconds = ((24L + indicator % 24) << doublings) - 24;
        yield Millis.SECOND * (indicator == highest ? 937 : seconds);
      }
      case COARSE -> indicator == 0 ? 0 : 16L << indicator;
      case FINE -> indicator < 64 ? indicator : (32L + indicator % 32) << (indicator / 32 - 1);
    };
  }

  /** The highest indicator that does not overstate a lock time. */
  public int indicator(long millis) {
    int indicator = 0;
    for (int step = Integer.highestOneBit(highest); step > 0; step >>= 1) {
      if (indicator + step <= highest && minimumMillis(indicator + step) <= millis) {
        indicator += step;
      }
    }
    return indicator;
  }
}
