package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.Physics;

/**
 * Keeps one signal's phase continuous where legacy messages roll it over, and across switches
 * between those and MSM, which may each count from a whole cycle of their own.
 */
final class PhaseUnwrapper {
  /** Legacy messages keep phase minus code within their field by steps of this many cycles. */
  private static final double ROLLOVER_CYCLES = 1500;

  /** More than code noise explains: about 20 m. */
  private static final double EVIDENT_CYCLES = 100;

  private boolean wasLegacy;
  private double lastCycles = Double.NaN;
  private double lastMinusCodeCycles = Double.NaN;
  private double addedToLegacyCycles;
  private double addedToMsmCycles;

  /** Whether the format has switched, and the phase evidently cannot be tied to the last. */
  boolean breaks(Cell cell, double frequencyHz) {
    return cell.isLegacy() != wasLegacy
        && Math.abs(Math.IEEEremainder(stepCycles(cell, frequencyHz), ROLLOVER_CYCLES))
            > EVIDENT_CYCLES;
  }

  /** Notes a phase, and returns it in cycles that go on from the last unless it starts afresh. */
  double follow(Cell cell, double frequencyHz, boolean afresh) {
    if (afresh) {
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

  /** Takes the legacy twin of the phase just followed, in case it must stand in later. */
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
