package io.epochwatch.network.baseline;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution.Measured;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts the result of a station's coordinate check into sentences for reports, the page and
 * notifications. They say how far the stated position is from the measured one, or why it could not
 * be measured.
 */
public final class CoordinateText {
  private static final int MOST_NAMES = 3;

  private CoordinateText() {}

  static String of(CoordinateSolution solution) {
    Measured measured = solution.measured();
    if (measured == null) {
      return whyUnmeasured(solution.outcome());
    }
    Enu offset = measured.offset();
    String references = names(measured.references());
    if (offset == null) {
      return "Measured against "
          + references
          + ". The station states no position to check."
          + antennaNote(measured);
    }
    String subject = "The " + solution.stated().key() + " position";
    String finding =
        solution.verdict() != CoordinateSolution.Verdict.PASS
                && new Tolerance(measured.tolerance()).shareOf(offset) > 1
            ? subject
                + " is "
                + errors(offset, measured.tolerance())
                + " against "
                + references
                + "."
            : subject
                + " agrees with "
                + references
                + " to within "
                + limits(measured.tolerance())
                + ".";
    return finding + consequence(solution.outcome(), measured) + antennaNote(measured);
  }

  /**
   * A position as receivers ask for it: degrees with nine decimals, and the height above the
   * ellipsoid.
   */
  public static String geodetic(Vector3 position) {
    Geodetic place = Geodetic.of(position);
    return "latitude "
        + Text.fixed(place.latitudeDegrees(), 9)
        + ", longitude "
        + Text.fixed(place.longitudeDegrees(), 9)
        + ", ellipsoidal height "
        + Text.fixed(place.heightMeters(), 3)
        + " m";
  }

  /** Such as {@code 4.2 cm}, {@code 44 cm} or {@code 12.31 m}. */
  public static String length(double meters) {
    double size = Math.abs(meters);
    return size >= 0.995
        ? Text.fixed(size, 2) + " m"
        : Text.fixed(100 * size, size < 0.0995 ? 1 : 0) + " cm";
  }

  private static String whyUnmeasured(Outcome outcome) {
    return switch (outcome) {
      case NO_ORBITS -> "Not measured: too few of the station's satellites have orbits.";
      case ONE_BAND -> "Not measured: too few satellites have carrier phase on two bands.";
      case UNSTEADY -> "Not measured: the antenna is moving, or the data are frozen or mixed.";
      case NO_NEIGHBOUR ->
          "Not measured: no neighbour within "
              + Text.brief(NeighbourChoice.LONGEST_METERS / 1000)
              + " km has orbits and two bands at the same time.";
      case NO_REFERENCE ->
          "Not measured: its neighbours state no position, or their antennas have moved.";
      default ->
          "Not measured: the station and its neighbours have too few observations in common.";
    };
  }

  private static String consequence(Outcome outcome, Measured measured) {
    return switch (outcome) {
      case NO_MAJORITY ->
          measured.references().size() == 1
              ? " Either may be wrong: a third station that agrees with one of them would tell which."
              : " As many stations agree with it as disagree: one more would tell which are wrong.";
      case UNDECIDED ->
          " The other neighbours are not yet measured well enough to tell which is wrong.";
      case TOO_LITTLE_DATA -> " That is too coarse for a verdict, which needs more data.";
      case NO_POSITION -> " An approximate position is not graded.";
      case NO_REFERENCE ->
          " It is not graded, because the neighbours' positions are only approximate.";
      default -> "";
    };
  }

  private static String antennaNote(Measured measured) {
    if (measured.heightReferences().size() < measured.references().size()) {
      return " The height is measured against "
          + names(measured.heightReferences())
          + " only, for lack of antenna models.";
    }
    return measured.antennaModelled()
        ? ""
        : " An antenna has no model, so the height is uncertain by "
            + length(Tolerance.UNMODELLED_HEIGHT_METERS)
            + ".";
  }

  /** What is wrong with the stated position. An axis within half its tolerance is left out. */
  private static String errors(Enu offset, Enu tolerance) {
    List<String> parts = new ArrayList<>();
    addError(parts, offset.east(), tolerance.east(), "far west", "far east");
    addError(parts, offset.north(), tolerance.north(), "far south", "far north");
    addError(parts, offset.up(), tolerance.up(), "low", "high");
    return Text.list(parts);
  }

  private static void addError(
      List<String> parts, double meters, double tolerance, String ifPositive, String ifNegative) {
    if (Math.abs(meters) > tolerance / 2) {
      parts.add(length(meters) + " too " + (meters > 0 ? ifPositive : ifNegative));
    }
  }

  private static String limits(Enu tolerance) {
    return length(Math.max(tolerance.east(), tolerance.north()))
        + " horizontally and "
        + length(tolerance.up())
        + " in height";
  }

  private static String names(List<String> all) {
    if (all.size() <= MOST_NAMES + 1) {
      return Text.list(all);
    }
    return String.join(", ", all.subList(0, MOST_NAMES))
        + " and "
        + (all.size() - MOST_NAMES)
        + " others";
  }
}
