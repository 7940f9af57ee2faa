package io.epochwatch.anubis.figures;

import io.epochwatch.qc.tally.SignalTally;

/**
 * Counts the breaks in carrier-phase tracking by their cause. The components are the columns nSlp,
 * csEpo, csSat and csSig of an Anubis report.
 */
public record PhaseBreakCounts(
    long slips, long afterGaps, long afterSatelliteLoss, long afterSignalLoss) {
  static PhaseBreakCounts of(SignalTally tally) {
    return new PhaseBreakCounts(
        tally.count(SignalTally.Count.SLIPS),
        tally.count(SignalTally.Count.EPOCH_INTERRUPTIONS),
        tally.count(SignalTally.Count.SATELLITE_INTERRUPTIONS),
        tally.count(SignalTally.Count.SIGNAL_INTERRUPTIONS));
  }

  public long total() {
    return slips + afterGaps + afterSatelliteLoss + afterSignalLoss;
  }
}
