package io.epochwatch.anubis.figures;

import io.epochwatch.qc.tally.SignalTally;

/** The breaks of phases, by their cause: Anubis's nSlp, csEpo, csSat and csSig. */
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
