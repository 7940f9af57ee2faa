package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;
import java.util.BitSet;
import java.util.List;

/**
 * A station's word on each satellite. A satellite that it could judge, and that has no anomaly, is
 * sound. The sets are by {@link Satellite#index}, and nobody changes them.
 *
 * @param inView those that stand high, and that it receives or clearly misses
 * @param ranged those of them whose phase range it could follow
 * @param powered those of them whose C/N0 it could compare with a normal
 */
public record SatelliteAssessment(
    BitSet inView, BitSet ranged, BitSet powered, List<SatelliteAnomaly> anomalies) {
  public static final SatelliteAssessment NONE =
      new SatelliteAssessment(new BitSet(), new BitSet(), new BitSet(), List.of());

  public boolean couldJudge(Satellite satellite, SatelliteFaultKind aspect) {
    BitSet judged =
        switch (aspect) {
          case ABSENCE, OFFSET -> inView;
          case DRIFT -> ranged;
          case POWER -> powered;
        };
    return judged.get(satellite.index());
  }

  static SatelliteAssessment transfer(State state, SatelliteAssessment value) {
    return new SatelliteAssessment(
        state.of(value.inView),
        state.of(value.ranged),
        state.of(value.powered),
        state.list(value.anomalies, SatelliteAnomaly.BLANK, SatelliteAnomaly::transfer));
  }
}
