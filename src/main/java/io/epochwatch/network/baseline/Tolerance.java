package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;

/**
 * How far a station's stated position may be from the one measured from its neighbours: 2 cm
 * horizontally and 4 cm in height, plus three standard deviations. The horizontal limits are the
 * semi-axes of an ellipse. The height gets 20 cm more if the antennas' phase centres are neither
 * modelled nor alike.
 *
 * @param meters the limits east, north and up
 */
record Tolerance(Enu meters) {
  /**
   * Two good surveys, made with different software and antenna models, differ by up to this much.
   */
  private static final double HORIZONTAL_METERS = 0.02;

  private static final double HEIGHT_METERS = 0.04;

  /**
   * Added in height without antenna models. Ignoring them has cost up to 19 cm on real baselines.
   */
  static final double UNMODELLED_HEIGHT_METERS = 0.2;

  static final double SIGMAS = 3;

  /**
   * A station that has failed must come within this many standard deviations, in place of three,
   * before it passes, so that its alert does not flap.
   */
  static final double RECOVERY_SIGMAS = 2;

  static Tolerance of(Enu sigma, double sigmas, boolean antennasCancel) {
    return new Tolerance(
        new Enu(
            HORIZONTAL_METERS + sigmas * sigma.east(),
            HORIZONTAL_METERS + sigmas * sigma.north(),
            HEIGHT_METERS + sigmas * sigma.up() + (antennasCancel ? 0 : UNMODELLED_HEIGHT_METERS)));
  }

  /** The offset as a share of the tolerance: above 1, it is outside. */
  double shareOf(Enu offset) {
    double east = offset.east() / meters.east();
    double north = offset.north() / meters.north();
    return Math.max(Math.sqrt(east * east + north * north), Math.abs(offset.up()) / meters.up());
  }
}
