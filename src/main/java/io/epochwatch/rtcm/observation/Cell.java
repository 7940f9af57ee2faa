package io.epochwatch.rtcm.observation;

/**
 * The values of one signal of one satellite in an RTCM observation message, which MSM calls a cell.
 * The message decoders fill one reused instance and pass it to {@link ObservationCollector}. A
 * value that is absent is NaN.
 */
final class Cell {
  double codeMeters;
  double phaseMeters;
  double rateMetersPerSecond;
  double cn0DbHz;
  LockScale lockScale = LockScale.FINE;
  int lockIndicator;
  boolean halfCycle;

  /** The L1 code of a legacy message, which its L2 phase is given against. */
  double legacyL1Meters;

  /** The code range that the phase is compared with to detect a rollover. */
  double rangeMeters() {
    return isLegacy() ? legacyL1Meters : codeMeters;
  }

  boolean isLegacy() {
    return lockScale == LockScale.LEGACY;
  }

  boolean isBlank() {
    return Double.isNaN(codeMeters) && Double.isNaN(phaseMeters) && Double.isNaN(cn0DbHz);
  }

  /** C/N0 from a field in which zero means "not computed", with halves rounded up as in RTKLIB. */
  static double cn0DbHz(int field, double unitDbHz) {
    return field == 0 ? Double.NaN : Math.floor(field * unitDbHz * 1000 + 0.5) / 1000;
  }
}
