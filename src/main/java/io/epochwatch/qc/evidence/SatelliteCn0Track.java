package io.epochwatch.qc.evidence;

import io.epochwatch.qc.state.State;

/**
 * One satellite's C/N0 on one band, against its own last minute or two. A transmitter fails at
 * once. Some satellites are always weak, or have dips in their antennas into which all neighbours
 * glide together, so the station's normal alone would accuse them on every pass.
 */
final class SatelliteCn0Track implements State.Part {
  /** More than flex power and multipath do to an open signal at several stations at once. */
  static final double FAULT_DB = 6;

  private static final double GAIN = 0.3;

  private float usualDropDb = Float.NaN;
  private float usualDbHz = Float.NaN;
  private boolean stepped;

  /**
   * Returns the size of the step that the power has taken and not made good, or zero.
   *
   * @param dropDb below the station's normal for its direction
   */
  double update(double dropDb, double dbHz) {
    double stepDb = dropDb - usualDropDb;
    // The normal itself steps as it is learnt, so the C/N0 must have moved too.
    stepped = stepDb >= FAULT_DB && (stepped || usualDbHz - dbHz >= FAULT_DB / 3);
    if (stepped) {
      return stepDb;
    }
    usualDropDb = follow(usualDropDb, dropDb);
    usualDbHz = follow(usualDbHz, dbHz);
    return 0;
  }

  /** Whether it was well below the station's normal before any step. */
  boolean wasWeak() {
    return usualDropDb >= FAULT_DB / 2;
  }

  private static float follow(float usual, double now) {
    return (float) (Float.isNaN(usual) ? now : usual + GAIN * (now - usual));
  }

  @Override
  public void transfer(State state) {
    usualDropDb = state.of(usualDropDb);
    usualDbHz = state.of(usualDbHz);
    stepped = state.of(stepped);
  }
}
