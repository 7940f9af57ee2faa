package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.state.State;

/**
 * The movement that was taken out of the last epoch's changes. It only serves to keep a movement
 * from being called slips, and proves none: that is the job of the package {@code movement}.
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
    // Version 1 also kept a displacement in the making: still epochs, start, offset, its variance,
    // and moved epochs.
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
