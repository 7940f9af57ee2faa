package io.epochwatch.qc.health;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.ReceptionSymptoms;

/**
 * How a station's signals departed from their normal at the latest half minute, whether or not that
 * is a problem. A read-only view. Drops are positive where a signal is weaker, and NaN where
 * unknown.
 */
public final class SignalDeviations {
  private final ReceptionSymptoms reception;

  SignalDeviations(ReceptionSymptoms reception) {
    this.reception = reception;
  }

  /** Of one satellite. GPS's P(Y) code is left out, since its power is not steady. */
  public double cn0DropDb(Satellite satellite, RadioBand band) {
    return reception.cn0.dropDb(satellite, band);
  }

  /** The median over the satellites, if there are four. */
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
