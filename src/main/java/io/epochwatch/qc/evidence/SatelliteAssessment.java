package io.epochwatch.qc.evidence;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;
import java.util.BitSet;
import java.util.List;

/**
 * One station's assessment of the satellites in one 30 s window: which ones it could test, and the
 * anomalies that it found. A satellite that was tested and has no anomaly counts as healthy. The
 * sets are indexed by {@link Satellite#index} and must not be modified.
 *
 * @param inView the satellites at high elevation that are tracked or clearly missing
 * @param rangeChecked those of them whose phase range was tested for drift
 * @param cn0Checked those of them whose C/N0 was compared with a baseline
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
