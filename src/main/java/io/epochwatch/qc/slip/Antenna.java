package io.epochwatch.qc.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Horizon;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.state.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a displacement from travel: the antenna stood still, moved for an epoch or a few, and
 * stands still again somewhere else.
 */
final class Antenna implements State.Part {
  // A vehicle that stops and goes is not displaced. Two epochs allow for a slow rate.
  private static final int STILL_EPOCHS_BEFORE = 10;
  private static final int LONGEST_MOVE_EPOCHS = 2;
  private static final double LONGEST_MOVE_SECONDS = 5;

  // Smaller offsets may be the noise of the fit.
  private static final double SMALLEST_METERS = 0.03;
  private static final double SMALLEST_SIGMAS = 4;

  private int stillEpochs;
  private boolean moving;
  private Vector3 lastMovement = Vector3.ZERO;

  /** The first epoch of a move that may still become a displacement. */
  private @Nullable GpsTime start;

  private Vector3 offset = Vector3.ZERO;
  private double variance;
  private int movedEpochs;

  boolean isMoving() {
    return moving;
  }

  Vector3 lastMovement() {
    return lastMovement;
  }

  void moved(GpsTime time, Vector3 movement, double movementVariance) {
    if (stillEpochs >= STILL_EPOCHS_BEFORE) {
      start = time;
      offset = Vector3.ZERO;
      variance = 0;
      movedEpochs = 0;
    }
    if (start != null) {
      offset = offset.plus(movement);
      variance += movementVariance;
      if (++movedEpochs > LONGEST_MOVE_EPOCHS && time.secondsSince(start) > LONGEST_MOVE_SECONDS) {
        start = null;
      }
    }
    stillEpochs = 0;
    moving = true;
    lastMovement = movement;
  }

  /** The satellites agree on nothing, so the antenna may have done anything. */
  void lost() {
    start = null;
    stillEpochs = 0;
  }

  void stoodStill(@Nullable Horizon horizon, List<Finding> findings) {
    double least = Math.max(SMALLEST_METERS, SMALLEST_SIGMAS * Math.sqrt(variance));
    if (start != null && horizon != null && offset.length() >= least) {
      findings.add(new Displacement(start, horizon.toEnu(offset)));
    }
    start = null;
    stillEpochs = Math.min(stillEpochs + 1, STILL_EPOCHS_BEFORE);
    moving = false;
    lastMovement = Vector3.ZERO;
  }

  @Override
  public void transfer(State state) {
    stillEpochs = state.of(stillEpochs);
    moving = state.of(moving);
    lastMovement = state.of(lastMovement);
    start = state.optional(start, new GpsTime(0), State::of);
    offset = state.of(offset);
    variance = state.of(variance);
    movedEpochs = state.of(movedEpochs);
  }
}
