package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.geometry.Direction;
import java.util.BitSet;
import java.util.List;

/** The satellites that have been tracked here before, stand high, and are not tracked now. */
public final class Absences implements io.epochwatch.qc.state.State.Part {
  private static final double HIGH_DEGREES = 20;

  private BitSet seen = new BitSet();
  private BitSet missing = new BitSet();

  public void survey(Epoch epoch, List<Direction> unobserved) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      seen.set(epoch.satellite(slot).index());
    }
    missing.clear();
    for (Direction direction : unobserved) {
      int index = direction.satellite().index();
      missing.set(index, seen.get(index) && direction.elevationDegrees() >= HIGH_DEGREES);
    }
  }

  public boolean isMissing(Satellite satellite) {
    return missing.get(satellite.index());
  }

  @Override
  public void transfer(io.epochwatch.qc.state.State state) {
    seen = state.of(seen);
    missing = state.of(missing);
  }
}
