package io.epochwatch.qc.measure.slip;

/**
 * What the receiver's loss-of-lock flag and the signal's presence say about a phase, before its
 * value is tested. A slip is far more likely after a flag or an absence, so {@link SlipPrior} uses
 * this.
 */
enum LockStatus {
  /** The signal was present at the last epoch and has no flag. */
  NONE,
  /** The receiver reported a loss of lock. */
  FLAGGED,
  /** The flag was set at the last epoch too. Some receivers never clear it. */
  STILL_FLAGGED,
  /** The signal was missing from the last epoch. */
  RETURNED
}
