package io.epochwatch.gnss;

/** An offset in the local horizon, in metres. */
public record Enu(double east, double north, double up) {
  public static final Enu ZERO = new Enu(0, 0, 0);

  public double length() {
    return Math.sqrt(east * east + north * north + up * up);
  }
}
