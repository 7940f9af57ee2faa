package io.epochwatch.qc.measure.multipath;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.measure.result.MultipathRows;
import io.epochwatch.qc.state.SatelliteMap;
import io.epochwatch.qc.state.State;

/**
 * Measures the multipath of every code at a station, with one {@link MultipathArc} per satellite.
 * It uses the phases that the slip detector has repaired, so its windows continue across clock
 * jumps and slips of known size.
 */
public final class MultipathEstimator implements State.Part {

  /** How often the arcs of satellites that have set are removed. */
  private static final int EPOCHS_PER_SWEEP = 100;

  private final SatelliteMap<MultipathArc> arcs = new SatelliteMap<>(MultipathArc::new);
  private int epochsSinceSweep;

  public MultipathRows update(Epoch epoch, Continuity continuity) {
    MultipathRows rows = new MultipathRows(epoch.rowCount());
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      arcs.get(epoch.satellite(slot)).add(epoch, slot, continuity, rows);
    }
    if (++epochsSinceSweep == EPOCHS_PER_SWEEP) {
      epochsSinceSweep = 0;
      arcs.removeIf(arc -> arc.isStale(epoch.time()));
    }
    return rows;
  }

  @Override
  public void transfer(State state) {
    arcs.transfer(state);
    epochsSinceSweep = state.of(epochsSinceSweep);
  }
}
