package io.epochwatch.qc.health;

import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;

/**
 * How a station's signals departed from their normal at its latest look, whether or not that is a
 * problem. A read-only view. Drops are positive where a signal is weaker, and NaN where unknown.
 */
public final class Departures {
  private final Symptoms symptoms;

  Departures(Symptoms symptoms) {
    this.symptoms = symptoms;
  }

  /** Of one satellite. GPS's P(Y) code is left out, since its power is not steady. */
  public double cn0DropDb(Satellite satellite, RadioBand band) {
    return symptoms.cn0Drop.dropDb(satellite, band);
  }

  /** The median over the satellites, on the band's carrier that has dropped most. */
  public double cn0DropDb(RadioBand band) {
    return symptoms.cn0Drop.dropDb(band);
  }

  /**
   * Whether the satellite is absent from a part of the sky where this station nearly always sees
   * it.
   */
  public boolean isMissing(Satellite satellite) {
    return symptoms.absences.isMissing(satellite);
  }
}
