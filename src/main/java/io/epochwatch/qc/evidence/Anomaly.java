package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;

/**
 * What one station finds wrong with one satellite.
 *
 * @param sawOnset whether the station saw it well earlier in this pass. What was never otherwise
 *     may be the way of this satellite, or of this make of receiver.
 */
public record Anomaly(Satellite satellite, Aspect aspect, float size, boolean sawOnset) {
  static final Anomaly BLANK = new Anomaly(Satellite.ofIndex(0), Aspect.ABSENCE, 0, false);

  static Anomaly transfer(State state, Anomaly value) {
    return new Anomaly(
        state.of(value.satellite),
        state.of(value.aspect),
        state.of(value.size),
        state.of(value.sawOnset));
  }
}
