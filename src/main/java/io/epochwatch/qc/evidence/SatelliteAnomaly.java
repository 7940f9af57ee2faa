package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;

/**
 * A fault that one station observes on one satellite. It becomes an incident only if most other
 * stations observe it too.
 *
 * @param size in the unit that {@link SatelliteFaultKind} gives
 * @param isNew whether the station saw the fault begin within the last few minutes. Only new
 *     anomalies open an incident, since a permanent one may be normal for this satellite or
 *     receiver.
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
