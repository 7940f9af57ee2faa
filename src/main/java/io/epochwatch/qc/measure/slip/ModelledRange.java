package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.state.State;

/**
 * Computes the modelled change of one satellite's range between two epochs, Δ(geometric range −
 * satellite clock + troposphere). When the ephemeris or the receiver's position changes, the
 * earlier epoch is computed again with the new one, so that the switch causes no jump.
 */
final class ModelledRange implements State.Part {
  private boolean used;
  private long id;
  private double lastMeters = Double.NaN;
  private double lastCodeMeters = Double.NaN;
  private double changeMeters;

  /** Computes the change up to this epoch, and returns whether {@link #isUsed} has changed. */
  boolean advance(Sky sky, int slot, boolean allowed, long lastNanos) {
    boolean wasUsed = used;
    used = allowed && sky.hasModel(slot);
    changeMeters = 0;
    if (used) {
      long newId = sky.modelId(slot);
      if (!wasUsed || newId != id) {
        lastMeters = sky.modelMeters(slot, new GpsTime(lastNanos), lastCodeMeters);
      }
      id = newId;
      changeMeters = sky.modelMeters(slot) - lastMeters;
      lastMeters = sky.modelMeters(slot);
    }
    lastCodeMeters = sky.codeMeters(slot);
    return used != wasUsed;
  }

  boolean isUsed() {
    return used;
  }

  /** Zero while the model is not used; NaN if it is, but the last epoch could not be modelled. */
  double changeMeters() {
    return changeMeters;
  }

  @Override
  public void transfer(State state) {
    used = state.of(used);
    lastCodeMeters = state.of(lastCodeMeters);
    if (used) {
      id = state.of(id);
      lastMeters = state.of(lastMeters);
    }
  }
}
