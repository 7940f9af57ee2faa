package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Physics;

/**
 * Keeps one signal's carrier phase continuous despite two artefacts of RTCM that would look like
 * cycle slips. Legacy messages roll the phase over by 1,500 cycles, which is undone by removing
 * {@code 1500 × round(Δ(phase − code) / 1500)} cycles. And the legacy and MSM phases of one signal
 * may differ by whole cycles, which matters when a stream switches between the two formats.
 */
final class PhaseUnwrapper {
  /** Legacy messages keep phase minus code within their field by steps of this many cycles. */
  private static final double ROLLOVER_CYCLES = 1500;

  /** More than code noise explains: about 20 m. */
  private static final double MAX_NOISE_CYCLES = 100;

  private boolean wasLegacy;
  private double lastCycles = Double.NaN;
  private double lastMinusCodeCycles = Double.NaN;
  private double addedToLegacyCycles;
  private double addedToMsmCycles;

  /**
   * Whether the format has switched and phase minus code has jumped by more than a rollover and
   * code noise explain.
   */
  boolean isDiscontinuous(Cell cell, double frequencyHz) {
    return cell.isLegacy() != wasLegacy
        && Math.abs(Math.IEEEremainder(stepCycles(cell, frequencyHz), ROLLOVER_CYCLES))
            > MAX_NOISE_CYCLES;
  }

  /** Returns the phase in cycles, continuous with the last one unless lock was lost. */
  double unwrap(Cell cell, double frequencyHz, boolean lostLock) {
    if (lostLock) {
      addedToLegacyCycles = 0;
      addedToMsmCycles = 0;
    } else if (cell.isLegacy()) {
      addedToLegacyCycles -= rolloverCycles(cell, frequencyHz);
    } else if (wasLegacy) {
      addedToMsmCycles -= rolloverCycles(cell, frequencyHz);
    }
    wasLegacy = cell.isLegacy();
    lastCycles = cycles(cell.phaseMeters, frequencyHz) + addedCycles(cell);
    if (!Double.isNaN(cell.rangeMeters())) {
      lastMinusCodeCycles = lastCycles - cycles(cell.rangeMeters(), frequencyHz);
    }
    return lastCycles;
  }

  /**
   * Learns the whole cycles between the MSM phase just unwrapped and the legacy phase of the same
   * epoch, so that the legacy phase can replace a lost MSM later.
   */
  void align(Cell legacy, double frequencyHz) {
    double apartCycles = Math.rint(lastCycles - cycles(legacy.phaseMeters, frequencyHz));
    if (!Double.isNaN(apartCycles)) {
      addedToLegacyCycles = apartCycles;
    }
  }

  private double rolloverCycles(Cell cell, double frequencyHz) {
    double rollovers = Math.rint(stepCycles(cell, frequencyHz) / ROLLOVER_CYCLES);
    return Double.isNaN(rollovers) ? 0 : rollovers * ROLLOVER_CYCLES;
  }

  /** The change of phase minus code since the last phase. */
  private double stepCycles(Cell cell, double frequencyHz) {
    return cycles(cell.phaseMeters - cell.rangeMeters(), frequencyHz)
        + addedCycles(cell)
        - lastMinusCodeCycles;
  }

  private double addedCycles(Cell cell) {
    return cell.isLegacy() ? addedToLegacyCycles : addedToMsmCycles;
  }

  private static double cycles(double meters, double frequencyHz) {
    return meters * frequencyHz / Physics.SPEED_OF_LIGHT;
  }
}
