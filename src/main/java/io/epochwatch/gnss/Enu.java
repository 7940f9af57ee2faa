package io.epochwatch.gnss;

/** An offset east, north and up at a place on the Earth, in metres. */
public record Enu(double east, double north, double up) {
  public static final Enu ZERO = new Enu(0, 0, 0);

  public Enu plus(Enu other) {
    return new Enu(east + other.east, north + other.north, up + other.up);
  }

  public Enu minus(Enu other) {
    return new Enu(east - other.east, north - other.north, up - other.up);
  }

  public double length() {
    return Math.sqrt(east * east + north * north + up * up);
  }

  /** East, north and up as x, y and z. */
  public Vector3 asVector() {
    return new Vector3(east, north, up);
  }
}
