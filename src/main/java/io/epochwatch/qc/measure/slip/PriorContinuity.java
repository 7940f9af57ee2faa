package io.epochwatch.qc.measure.slip;

/** What was known of a signal's continuity before its phase was looked at. */
enum PriorContinuity {
  NONE,
  /** The receiver reported a loss of lock. */
  FLAGGED,
  /** The flag was set at the last epoch too. Some receivers never clear it. */
  STILL_FLAGGED,
  /** The signal was missing from the last epoch. */
  RETURNED
}
