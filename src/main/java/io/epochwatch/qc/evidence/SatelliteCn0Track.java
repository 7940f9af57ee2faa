package io.epochwatch.qc.evidence;

import io.epochwatch.qc.state.State;

/**
 * Detects a sudden drop in one satellite's C/N0 on one band, by comparing it with an EWMA of its
 * own last minute or two. {@link SatelliteAnomalyDetector} uses it to find failed transmitters. The
 * station's long-term baseline is not enough for that: some satellites are always weak, or have
 * dips in their antenna pattern that nearby stations pass through together.
 */
final class SatelliteCn0Track implements State.Part {

  /**
   * The smallest drop that counts as a fault. Flex power and multipath do less to an open signal at
   * several stations at once.
   */
  static final double FAULT_DB = 6;

  /** The EWMA's weight for each 30 s sample, which gives a time constant of about 100 s. */
  private static final double GAIN = 0.3;

  private float usualDropDb = Float.NaN;
  private float usualDbHz = Float.NaN;
  private boolean stepped;

  /**
   * Returns the size of the sudden drop that is still in effect, or zero.
   *
   * @param dropDb how far the C/N0 is below the station's baseline for the satellite's direction
   */
  double update(double dropDb, double dbHz) {
    double stepDb = dropDb - usualDropDb;
    // The baseline can jump while it is being learnt, so the raw C/N0 must have dropped too.
    stepped = stepDb >= FAULT_DB && (stepped || usualDbHz - dbHz >= FAULT_DB / 3);
    if (stepped) {
      return stepDb;
    }
    usualDropDb = follow(usualDropDb, dropDb);
    usualDbHz = follow(usualDbHz, dbHz);
    return 0;
  }

  /** Whether the satellite was well below the station's baseline even before any sudden drop. */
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
