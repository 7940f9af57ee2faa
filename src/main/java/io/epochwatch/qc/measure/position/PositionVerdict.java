package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.text.Decimals;
import java.util.Locale;

/**
 * How a position compares with where the fixes put the antenna. The figures are NaN without fixes.
 *
 * @param offset from the antenna to the position
 * @param toleranceMeters how far off it may be in that direction
 */
public record PositionVerdict(Enu offset, double toleranceMeters) {
  static final PositionVerdict UNKNOWN =
      new PositionVerdict(new Enu(Double.NaN, Double.NaN, Double.NaN), Double.NaN);

  /** Fixes that would pass a position this far off, as a traveller's do, have checked nothing. */
  private static final double WIDEST_TOLERANCE_METERS = 1000;

  private static final double METERS_PER_KILOMETER = 1000;
  private static final double FINE_KILOMETERS = 100;

  public double distanceMeters() {
    return offset.length();
  }

  public boolean isWrong() {
    return distanceMeters() > toleranceMeters;
  }

  /** If it is neither right nor wrong, it is unknown. */
  public boolean isRight() {
    return distanceMeters() <= toleranceMeters && toleranceMeters <= WIDEST_TOLERANCE_METERS;
  }

  /** A distance as people say it: "40 m", "2.5 km" or "12,437 km". */
  public static String words(double meters) {
    double kilometers = meters / METERS_PER_KILOMETER;
    if (kilometers >= FINE_KILOMETERS) {
      return String.format(Locale.ROOT, "%,d km", Math.round(kilometers));
    }
    if (kilometers >= 1) {
      return Decimals.roundToText(kilometers, 1) + " km";
    }
    return Decimals.roundToText(meters, meters >= 10 ? 0 : 3) + " m";
  }
}
