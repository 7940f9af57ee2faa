package io.epochwatch.sim;

/**
 * Models the trees around a simulated station as a foliage thickness for each direction. The
 * pattern is fixed, so a satellite is disturbed in the same way whenever it crosses the same part
 * of the sky.
 */
final class Foliage {
  // The crowns reach from 10° to 60°, highest on one side. Their edge is some degrees wide.
  private static final double MEAN_TOP_DEGREES = 35;
  private static final double TOP_SWING_DEGREES = 20;
  private static final double CROWN_DEGREES = 5;
  private static final double EDGE_DEGREES = 10;

  private Foliage() {}

  /** How thick the foliage is in a direction, from 0 for open sky to 1. */
  static double thickness(double azimuthDegrees, double elevationDegrees) {
    double azimuth = Math.toRadians(azimuthDegrees);
    double topDegrees =
        MEAN_TOP_DEGREES
            + TOP_SWING_DEGREES * Math.sin(azimuth)
            + CROWN_DEGREES * Math.sin(7 * azimuth);
    double depth = Math.max(0, Math.min(1, (topDegrees - elevationDegrees) / EDGE_DEGREES));
    double gaps = Math.sin(23 * azimuth) * Math.sin(Math.toRadians(31 * elevationDegrees));
    return depth * (0.7 + 0.3 * gaps);
  }
}
