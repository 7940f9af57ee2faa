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
 * @param rangeChecked those of them whose phase range it could follow
 * @param cn0Checked those of them whose C/N0 it could compare with a normal
 */
public record SatelliteAssessment(
    BitSet inView, BitSet rangeChecked, BitSet cn0Checked, List<SatelliteAnomaly> anomalies) {
  public static final SatelliteAssessment NONE =
      new SatelliteAssessment(new BitSet(), new BitSet(), new BitSet(), List.of());

  public boolean couldEvaluate(Satellite satellite, SatelliteFaultKind faultKind) {
    BitSet judged =
        switch (faultKind) {
          case ABSENCE, OFFSET -> inView;
          case DRIFT -> rangeChecked;
          case POWER -> cn0Checked;
        };
    return judged.get(satellite.index());
  }

  static SatelliteAssessment transfer(State state, SatelliteAssessment value) {
    return new SatelliteAssessment(
        state.of(value.inView),
        state.of(value.rangeChecked),
        state.of(value.cn0Checked),
        state.list(value.anomalies, SatelliteAnomaly.BLANK, SatelliteAnomaly::transfer));
  }
}
