package io.epochwatch.rtcm.observation;

import io.epochwatch.rtcm.frame.Millis;

/**
 * Detects loss of lock from the RTCM lock-time indicators of one satellite system. Lock was lost
 * between two phases if the lock time has decreased, or is shorter than the time between them. The
 * class also learns two faults of encoders, which would otherwise flag every epoch. Some always
 * send zero, and older RTKLIB, which many low-cost stations run, counts seconds instead of
 * milliseconds.
 */
final class LossOfLockDetector {
  private static final int VOTES_FOR_SECONDS = 8;

  /** After a real loss of lock on all satellites, the lock times grow again sooner than this. */
  private static final int ZERO_EPOCHS = 3;

  /** Over a longer time, a new lock may well look like the old one counted in seconds. */
  private static final long MAX_VOTING_MILLIS = 30 * Millis.SECOND;

  /** Whether the encoder sends lock times above zero. */
  private boolean sendsLockTimes;

  private int votesForSeconds;

  // The phases of the present epoch that have no half-cycle flag, by their lock times.
  private int zeroPhases;
  private int otherPhases;

  /** The epochs in a row in which every lock time was zero. */
  private int zeroEpochs;

  void count(Cell cell) {
    zeroPhases += cell.lockIndicator == 0 && !cell.halfCycle ? 1 : 0;
    otherPhases += cell.lockIndicator == 0 ? 0 : 1;
  }

  int zeroPhases() {
    return zeroPhases;
  }

  /**
   * Ends an epoch, and returns whether the lock times stay at zero. They then mean nothing, even if
   * the encoder used to send them.
   *
   * @param manyAreZero whether so many lock times of all systems are zero that it is no chance
   */
  boolean endEpoch(boolean manyAreZero) {
    if (zeroPhases + otherPhases > 0) {
      zeroEpochs = otherPhases == 0 && manyAreZero ? Math.min(ZERO_EPOCHS, zeroEpochs + 1) : 0;
    }
    zeroPhases = 0;
    otherPhases = 0;
    sendsLockTimes &= zeroEpochs < ZERO_EPOCHS;
    return zeroEpochs == ZERO_EPOCHS;
  }

  /**
   * Returns whether lock was lost between two phases of one signal.
   *
   * @param before the earlier phase's indicator; negative if it was on another {@link LockScale},
   *     since the scales saturate at different times and cannot be compared
   * @param now the later phase's indicator
   */
  boolean lostLock(LockScale scale, int before, int now, long elapsedMillis) {
    sendsLockTimes |= before > 0 || now > 0;
    if (!sendsLockTimes || !scale.isDefined(now)) {
      return false;
    }
    boolean comparable = before >= 0 && scale.isDefined(before);
    if (comparable && now < before) {
      return true;
    }
    boolean shorterThanElapsed = scale.isShorterThan(now, elapsedMillis);
    if (scale == LockScale.LEGACY) {
      return shorterThanElapsed;
    }
    if (comparable
        && now > 0
        && (shorterThanElapsed || now > before)
        && elapsedMillis <= MAX_VOTING_MILLIS) {
      long leastGrowth = scale.minimumMillis(now) - scale.minimumMillis(before + 1);
      if (leastGrowth > elapsedMillis / Millis.SECOND + 1) {
        votesForSeconds = 0;
      } else if (shorterThanElapsed) {
        votesForSeconds = Math.min(votesForSeconds + 1, VOTES_FOR_SECONDS);
        return false;
      }
    }
    boolean inSeconds = votesForSeconds == VOTES_FOR_SECONDS;
    return shorterThanElapsed
        && (!inSeconds || scale.isShorterThan(now, elapsedMillis / Millis.SECOND));
  }
}
