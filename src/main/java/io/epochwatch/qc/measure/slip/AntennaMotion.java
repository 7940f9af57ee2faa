package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;

/**
 * Remembers whether the antenna moved in the last epoch, and by how much, as estimated by {@link
 * CommonModeEstimator}. The estimate only keeps a movement from being mistaken for cycle slips.
 * Movements are reported by the stricter detector in the package {@code movement}.
 */
final class AntennaMotion implements State.Part {
  private boolean moving;
  private Vector3 lastMovement = Vector3.ZERO;

  boolean isMoving() {
    return moving;
  }

  Vector3 lastMovement() {
    return lastMovement;
  }

  void moved(Vector3 movement) {
    moving = true;
    lastMovement = movement;
  }

  void stoodStill() {
    moving = false;
    lastMovement = Vector3.ZERO;
  }

  @Override
  public void transfer(State state) {
    // Version 1 also stored an unfinished displacement, which is read and discarded: its still
    // epochs, start, offset, variance and moving epochs.
    boolean first = state.version() < 2;
    if (first) {
      state.of(0);
    }
    moving = state.of(moving);
    lastMovement = state.of(lastMovement);
    if (first) {
      state.optional(null, new GpsTime(0), State::of);
      state.of(Vector3.ZERO);
      state.of(0.0);
      state.of(0);
    }
  }
}
