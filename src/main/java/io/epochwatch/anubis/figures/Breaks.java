package io.epochwatch.anubis.figures;

/** The breaks of phases, by their cause: Anubis's nSlp, csEpo, csSat and csSig. */
public record Breaks(long slips, long afterGaps, long afterSatelliteLoss, long afterSignalLoss) {
  static final Breaks NONE = new Breaks(0, 0, 0, 0);

  public long total() {
    return slips + afterGaps + afterSatelliteLoss + afterSignalLoss;
  }

  Breaks plus(Breaks other) {
    return new Breaks(
        slips + other.slips,
        afterGaps + other.afterGaps,
        afterSatelliteLoss + other.afterSatelliteLoss,
        afterSignalLoss + other.afterSignalLoss);
  }
}
