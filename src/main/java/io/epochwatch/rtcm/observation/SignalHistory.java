package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/**
 * The state that the RTCM decoder keeps for one signal of one satellite between epochs: its last
 * lock time, its {@link PhaseUnwrapper}, and whether a message has already supplied it in the
 * current epoch.
 */
final class SignalHistory {
  private final Signal signal;
  private final PhaseUnwrapper unwrapper = new PhaseUnwrapper();
  private long claimedEpoch;
  private double codeMeters;

  // The lock-time indicator and the time of the last phase.
  private @Nullable LockScale scale;
  private int indicator;
  private long phaseMillis;
  private boolean lostInHalfCycle;

  SignalHistory(Signal signal) {
    this.signal = signal;
  }

  Signal signal() {
    return signal;
  }

  PhaseUnwrapper unwrapper() {
    return unwrapper;
  }

  /** Marks the signal as supplied in this epoch. Returns false if it already was. */
  boolean claim(long epoch, double givenCodeMeters) {
    if (isClaimed(epoch)) {
      return false;
    }
    claimedEpoch = epoch;
    codeMeters = givenCodeMeters;
    return true;
  }

  boolean isClaimed(long epoch) {
    return claimedEpoch == epoch;
  }

  /** The code in the epoch that last claimed the signal. */
  double codeMeters() {
    return codeMeters;
  }

  boolean hasPhaseAt(long timeMillis) {
    return phaseMillis == timeMillis;
  }

  /**
   * Records a phase's lock time, and returns whether to flag a loss of lock. Receivers hold the
   * lock time at zero while the half-cycle flag is on, so such a period is flagged only at its two
   * ends.
   */
  boolean noteLock(Cell cell, long timeMillis, LossOfLockDetector lockDetector) {
    int before = scale == cell.lockScale ? indicator : -1;
    boolean lost =
        scale != null
            && timeMillis > phaseMillis
            && lockDetector.lostLock(
                cell.lockScale, before, cell.lockIndicator, timeMillis - phaseMillis);
    boolean flagged = lostInHalfCycle ? !cell.halfCycle : lost;
    lostInHalfCycle = cell.halfCycle && (lost || lostInHalfCycle);
    scale = cell.lockScale;
    indicator = cell.lockIndicator;
    phaseMillis = timeMillis;
    return flagged;
  }
}
