package io.epochwatch.qc.evidence;

/** The ways in which a satellite can fail, the gravest first. */
public enum SatelliteFaultKind {
  /** It is not received. */
  ABSENCE,
  /** Its phase range changes by more than its ephemeris allows. The size is in metres a round. */
  DRIFT,
  /** Its code range is far from what its ephemeris gives. The size is in metres. */
  OFFSET,
  /** It is weaker than the station's other satellites explain. The size is in dB. */
  POWER
}
