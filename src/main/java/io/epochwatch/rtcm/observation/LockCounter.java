package io.epochwatch.rtcm.observation;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Judges the lock times of one system, and learns how its encoder counts them. Some always send
 * zero, and older RTKLIB, which many low-cost stations run, counts seconds for milliseconds.
 */
final class LockCounter {
  private static final int VOTES_FOR_SECONDS = 8;

  /** Over a longer time, a new lock may well look like the old one counted in seconds. */
  private static final long MAX_VOTING_MILLIS = 30 * Millis.SECOND;

  private boolean counts;
  private int votesForSeconds;

  /**
   * Whether lock was lost between two phases: the lock is younger than the first, or has shrunk.
   *
   * @param before the first phase's indicator; negative if it was on another scale, since each
   *     saturates at a time of its own
   */
  boolean lostLock(LockScale scale, int before, int now, long elapsedMillis) {
    counts |= before > 0 || now > 0;
    if (!counts || !scale.isDefined(now)) {
      return false;
    }
    boolean comparable = before >= 0 && scale.isDefined(before);
    if (comparable && now < before) {
      return true;
    }
    boolean younger = scale.isShorterThan(now, elapsedMillis);
    if (scale == LockScale.LEGACY) {
      return younger;
    }
    if (comparable && now > 0 && (younger || now > before) && elapsedMillis <= MAX_VOTING_MILLIS) {
      long leastGrowth = scale.minimumMillis(now) - scale.minimumMillis(before + 1);
      if (leastGrowth > elapsedMillis / Millis.SECOND + 1) {
        votesForSeconds = 0;
      } else if (younger) {
        votesForSeconds = Math.min(votesForSeconds + 1, VOTES_FOR_SECONDS);
        return false;
      }
    }
    boolean inSeconds = votesForSeconds == VOTES_FOR_SECONDS;
    return younger && (!inSeconds || scale.isShorterThan(now, elapsedMillis / Millis.SECOND));
  }
}
