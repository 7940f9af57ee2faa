package io.epochwatch.qc.health;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.ReceptionSymptoms;

/**
 * A read-only view of how far a station's signals were from their baselines at the latest 30 s sky
 * scan, even if no problem is reported. The station reports these values every 30 s, so that a
 * fault which several stations share can be found. A C/N0 drop is positive if the signal is weaker,
 * and NaN if it is unknown.
 */
public final class SignalDeviations {
  private final ReceptionSymptoms reception;

  SignalDeviations(ReceptionSymptoms reception) {
    this.reception = reception;
  }

  /** Returns the drop of one satellite. GPS P(Y) is left out, since flex power changes it. */
  public double cn0DropDb(Satellite satellite, RadioBand band) {
    return reception.cn0.dropDb(satellite, band);
  }

  /** Returns the median drop over the satellites, or NaN with fewer than four. */
  public double cn0DropDb(RadioBand band) {
    return reception.cn0.dropDb(band);
  }

  /**
   * Whether the satellite is absent from a part of the sky where this station nearly always sees
   * it.
   */
  public boolean isMissing(Satellite satellite) {
    return reception.sky.isMissing(satellite);
  }
}
