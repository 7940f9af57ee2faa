package io.epochwatch.rtcm.observation;

/** One signal's fields on their way from a message to an epoch; NaN where absent. Reused. */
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

  /** The range against which a rollover of the phase shows. */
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
