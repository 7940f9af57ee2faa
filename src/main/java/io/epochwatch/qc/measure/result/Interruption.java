package io.epochwatch.qc.measure.result;

/**
 * The reason why a signal has a phase at this epoch but had none at the previous one. Reports count
 * interruptions by these three kinds, as Anubis does.
 */
public enum Interruption {
  /** Whole epochs are missing. */
  EPOCH,
  /** The satellite was not in the last epoch. A rise counts. */
  SATELLITE,
  /** The satellite was there without this phase. */
  SIGNAL
}
