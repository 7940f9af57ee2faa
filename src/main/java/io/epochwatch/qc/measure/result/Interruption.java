package io.epochwatch.qc.measure.result;

/** Why a phase does not follow on from the epoch before. */
public enum Interruption {
  /** Whole epochs are missing. */
  EPOCH,
  /** The satellite was not in the last epoch. A rise counts. */
  SATELLITE,
  /** The satellite was there without this phase. */
  SIGNAL
}
