package io.epochwatch.orbit;

/**
 * The delay of a standard atmosphere at one place: Saastamoinen's zenith delays with the yearly
 * mean of Niell's (1996) mapping functions. Finite and smooth down to the horizon. Immutable.
 */
public final class Troposphere {
  /** Niell's a, b and c at latitudes of 15°, 30°, 45°, 60° and 75°. */
  private static final double[][] HYDROSTATIC = {
    {1.2769934e-3, 1.2683230e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3},
    {2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3},
    {62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3}
  };

  private static final double[][] WET = {
    {5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4},
    {1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3},
    {4.3472961e-2, 4.6729510e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2}
  };

  /**
   * The height correction, applied to the coefficient a. Niell's own term is infinite at the
   * horizon, and this one matches it at 5°.
   */
  private static final double A_PER_METER = -2.3e-8;

  /** Refraction and high sites show satellites a little below the horizon: sin(−2°). */
  private static final double LOWEST_SINE = -0.035;

  /** One part of the delay, with Marini's continued fraction written over one denominator. */
  private record Layer(double scaleMeters, double a, double b, double c) {
    static Layer of(double zenithMeters, double a, double b, double c) {
      return new Layer(zenithMeters * (1 + a / (1 + b / (1 + c))), a, b, c);
    }

    double delayMeters(double sine) {
      double inner = sine * (sine + c) + b;
      return scaleMeters * inner / (sine * inner + a * (sine + c));
    }
  }

  private final Layer hydrostatic;
  private final Layer wet;

  public Troposphere(Geodetic place) {
    double height = Math.max(-1_000, Math.min(place.heightMeters(), 44_000));
    double latitude = place.latitudeRadians();
    double hectopascals = 1013.25 * Math.pow(1 - 2.2557e-5 * height, 5.2568);
    double gravity = 1 - 0.00266 * Math.cos(2 * latitude) - 2.8e-7 * height;
    // Water vapour: 25 cm at the equator, 5 cm at the poles, with a scale height of 2 km.
    double cosLatitude = Math.cos(latitude);
    double wetMeters = (0.05 + 0.20 * cosLatitude * cosLatitude) * Math.exp(-height / 2_000);
    double lift = A_PER_METER * Math.min(height, 10_000);
    hydrostatic = layer(0.0022768 * hectopascals / gravity, HYDROSTATIC, latitude, lift);
    wet = layer(wetMeters, WET, latitude, 0);
  }

  public double delayMeters(double elevationRadians) {
    return delayMetersAtSine(Math.sin(elevationRadians));
  }

  /** The delay from the sine of the elevation, which callers often have at hand. */
  public double delayMetersAtSine(double sine) {
    if (!(sine < 0)) {
      return hydrostatic.delayMeters(sine) + wet.delayMeters(sine);
    }
    // The fractions have a pole below the horizon, so follow their tangent there.
    double atHorizon = delayMetersAtSine(0);
    double slope = (delayMetersAtSine(1e-6) - atHorizon) / 1e-6;
    return atHorizon + slope * Math.max(sine, LOWEST_SINE);
  }

  private static Layer layer(double zenithMeters, double[][] table, double latitude, double lift) {
    double column = Math.max(0, Math.min(Math.abs(Math.toDegrees(latitude)) / 15 - 1, 4));
    return Layer.of(
        zenithMeters,
        interpolate(table[0], column) + lift,
        interpolate(table[1], column),
        interpolate(table[2], column));
  }

  private static double interpolate(double[] row, double column) {
    int left = Math.min((int) column, row.length - 2);
    return row[left] + (column - left) * (row[left + 1] - row[left]);
  }
}
