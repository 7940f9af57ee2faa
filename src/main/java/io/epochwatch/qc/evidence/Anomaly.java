package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;

/**
 * What one station finds wrong with one satellite.
 *
 * @param isNew whether the station saw it begin, within the last minutes. Only that opens an
 *     incident: what was never otherwise may be the way of this satellite, or of this receiver.
 */
public record Anomaly(Satellite satellite, Aspect aspect, float size, boolean isNew) {
  static final Anomaly BLANK = new Anomaly(Satellite.ofIndex(0), Aspect.ABSENCE, 0, false);

  static Anomaly transfer(State state, Anomaly value) {
    return new Anomaly(
        state.of(value.satellite),
        state.of(value.aspect),
        state.of(value.size),
        state.of(value.isNew));
  }
}
