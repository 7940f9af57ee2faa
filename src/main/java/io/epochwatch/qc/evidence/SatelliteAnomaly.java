package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;

/**
 * What one station finds wrong with one satellite.
 *
 * @param isNew whether the station saw it begin, within the last minutes. Only that opens an
 *     incident: what was never otherwise may be the way of this satellite, or of this receiver.
 */
public record SatelliteAnomaly(
    Satellite satellite, SatelliteFaultKind faultKind, float size, boolean isNew) {
  static final SatelliteAnomaly BLANK =
      new SatelliteAnomaly(Satellite.ofIndex(0), SatelliteFaultKind.ABSENCE, 0, false);

  static SatelliteAnomaly transfer(State state, SatelliteAnomaly value) {
    return new SatelliteAnomaly(
        state.of(value.satellite),
        state.of(value.faultKind),
        state.of(value.size),
        state.of(value.isNew));
  }
}
