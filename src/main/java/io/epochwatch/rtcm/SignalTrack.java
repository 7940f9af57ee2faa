package io.epochwatch.rtcm;

import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/** What is remembered of one satellite's signal between epochs, to keep its phase continuous. */
final class SignalTrack {
  /** Legacy messages keep phase minus code within their field by steps of this many cycles. */
  private static final double ROLLOVER_CYCLES = 1500;

  private final Signal signal;
  private long claimedEpoch;
  private @Nullable LockScale scale;
  private int indicator;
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
  boolean claim(long epoch) {
    boolean free = claimedEpoch != epoch;
    claimedEpoch = epoch;
    return free;
  }

  boolean isClaimed(long epoch) {
    return claimedEpoch == epoch;
  }

  /**
   * Whether lock was lost since the last phase: the lock is younger than that phase, or has shrunk.
   * Only indicators of one scale are compared, since each saturates at a time of its own.
   */
  boolean lostLock(LockScale newScale, int newIndicator, long timeMillis) {
    if (scale == null || timeMillis <= phaseMillis || !newScale.isDefined(newIndicator)) {
      return false;
    }
    return newScale.isShorterThan(newIndicator, timeMillis - phaseMillis)
        || (newScale == scale && newIndicator < indicator && scale.isDefined(indicator));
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
