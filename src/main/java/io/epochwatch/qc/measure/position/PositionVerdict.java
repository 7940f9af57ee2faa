package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.text.Decimals;
import java.util.Locale;

/**
 * The result of testing a position against a station's code fixes; see {@link FixSummary}. The
 * position can be right, wrong or unknown. The values are NaN if there are no fixes.
 *
 * @param offset from the median of the fixes to the tested position
 * @param toleranceMeters the largest acceptable distance in the direction of that offset
 */
public record PositionVerdict(Enu offset, double toleranceMeters) {
  static final PositionVerdict UNKNOWN =
      new PositionVerdict(new Enu(Double.NaN, Double.NaN, Double.NaN), Double.NaN);

  /**
   * Fixes with a wider tolerance, such as those of a moving receiver, cannot confirm a position.
   */
  private static final double WIDEST_TOLERANCE_METERS = 1000;

  private static final double METERS_PER_KILOMETER = 1000;
  private static final double FINE_KILOMETERS = 100;

  public double distanceMeters() {
    return offset.length();
  }

  public boolean isWrong() {
    return distanceMeters() > toleranceMeters;
  }

  /**
   * Whether the fixes confirm the position. A position that is neither right nor wrong is unknown.
   */
  public boolean isRight() {
    return distanceMeters() <= toleranceMeters && toleranceMeters <= WIDEST_TOLERANCE_METERS;
  }

  /** A distance as people say it: "40 m", "2.5 km" or "12,437 km". */
  public static String formatDistance(double meters) {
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
