package io.epochwatch.qc.evidence;

/** The kinds of satellite fault that a station can observe, from the most serious to the least. */
public enum SatelliteFaultKind {
  /** The satellite is not received. */
  ABSENCE,
  /**
   * The phase range changes differently from what the ephemeris predicts. The size is in metres per
   * 30 s window.
   */
  DRIFT,
  /** The code range is far from what the ephemeris predicts. The size is in metres. */
  OFFSET,
  /** The C/N0 has dropped more than that of the station's other satellites. The size is in dB. */
  POWER
}
