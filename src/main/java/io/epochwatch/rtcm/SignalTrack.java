package io.epochwatch.rtcm;

import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/** What is remembered of one satellite's signal between epochs, to keep its phase continuous. */
final class SignalTrack {
  /** Legacy messages keep phase minus code within their field by steps of this many cycles. */
  private static final double ROLLOVER_CYCLES = 1500;

  private final Signal signal;
  private long claimedEpoch;
  private double msmCodeMeters;
  private @Nullable LockScale scale;
  private int indicator;
  private boolean lostInHalfCycle;
  private long phaseMillis;
  private double phaseMinusCodeCycles = Double.NaN;
  private double addedCycles;

  SignalTrack(Signal signal) {
    this.signal = signal;
  }

  Signal signal() {
    return signal;
  }

  /** Takes the signal for the epoch with this serial number, unless a message already has. */
  boolean claim(long epoch, double codeIfMsmMeters) {
    if (isClaimed(epoch)) {
      return false;
    }
    claimedEpoch = epoch;
    msmCodeMeters = codeIfMsmMeters;
    return true;
  }

  /** The code in the epoch that last claimed the signal; NaN unless an MSM gave one. */
  double msmCodeMeters() {
    return msmCodeMeters;
  }

  boolean isClaimed(long epoch) {
    return claimedEpoch == epoch;
  }

  /**
   * Whether to flag a loss of lock since the last phase. Receivers hold the lock time at zero while
   * the half-cycle flag is on, so such a stretch is flagged as it starts and ends, not throughout.
   */
  boolean lostLock(Cell cell, long timeMillis, LockCounter counter) {
    boolean lost =
        scale != null
            && timeMillis > phaseMillis
            && counter.lostLock(
                cell.lockScale,
                scale == cell.lockScale ? indicator : -1,
                cell.lockIndicator,
                timeMillis - phaseMillis);
    boolean flagged = lostInHalfCycle ? !cell.halfCycle : lost;
    lostInHalfCycle = cell.halfCycle && (lost || lostInHalfCycle);
    return flagged;
  }

  /**
   * Notes a phase and returns it without rollovers, which also separate a legacy phase from the
   * same phase in an MSM.
   */
  double follow(Cell cell, double wavelengthMeters, long timeMillis, boolean lostLock) {
    double cycles = cell.phaseMeters / wavelengthMeters;
    double minusCode = (cell.phaseMeters - cell.rangeMeters()) / wavelengthMeters;
    if (lostLock) {
      addedCycles = 0;
    } else if (cell.lockScale == LockScale.LEGACY || scale == LockScale.LEGACY) {
      double steps = Math.rint((phaseMinusCodeCycles - minusCode) / ROLLOVER_CYCLES);
      addedCycles = Double.isNaN(steps) ? addedCycles : steps * ROLLOVER_CYCLES;
    }
    if (!Double.isNaN(minusCode)) {
      phaseMinusCodeCycles = minusCode + addedCycles;
    }
    scale = cell.lockScale;
    indicator = cell.lockIndicator;
    phaseMillis = timeMillis;
    return cycles + addedCycles;
  }
}
