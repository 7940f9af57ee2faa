package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/** What is remembered of one satellite's signal from epoch to epoch. */
final class SignalHistory {
  private final Signal signal;
  private final PhaseUnwrapper tie = new PhaseUnwrapper();
  private long claimedEpoch;
  private double codeMeters;

  // Of the last phase.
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

  PhaseUnwrapper tie() {
    return tie;
  }

  /** Takes the signal for the epoch with this serial number, unless a message already has. */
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
   * Notes a phase's lock, and says whether to flag a loss of it. Receivers hold the lock time at
   * zero while the half-cycle flag is on, so such a stretch is flagged only as it starts and ends.
   */
  boolean noteLock(Cell cell, long timeMillis, LockCounter counter) {
    int before = scale == cell.lockScale ? indicator : -1;
    boolean lost =
        scale != null
            && timeMillis > phaseMillis
            && counter.lostLock(
                cell.lockScale, before, cell.lockIndicator, timeMillis - phaseMillis);
    boolean flagged = lostInHalfCycle ? !cell.halfCycle : lost;
    lostInHalfCycle = cell.halfCycle && (lost || lostInHalfCycle);
    scale = cell.lockScale;
    indicator = cell.lockIndicator;
    phaseMillis = timeMillis;
    return flagged;
  }
}
