package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.station.Expectation;
import io.epochwatch.text.Decimals;
import io.epochwatch.text.Text;
import java.util.function.DoublePredicate;

/**
 * Describes the difference between two positions of a station, and recognises the usual mistakes in
 * it: an antenna height that was left out or counted twice, a height above sea level, another
 * reference frame, and a latitude or longitude that is swapped or has the wrong sign.
 *
 * <p>Each guess is a sentence with a space before it, or is empty, so that it can be appended.
 */
public final class PositionMistakes {
  /** The geoid lies between 106 m below the ellipsoid and 86 m above it. */
  private static final double LARGEST_GEOID_METERS = 110;

  /** A smaller difference in height is more likely the height of an antenna. */
  private static final double SMALLEST_GEOID_METERS = 5;

  /** A difference counts as vertical, or as horizontal, if the other part is under this share. */
  private static final double MINOR_SHARE = 0.25;

  // National frames move with their plates, and lie this far from the ITRF: ETRS89 by 0.9 m, NAD83
  // and GDA94 by up to 2 m. Their heights differ by less than their horizontal positions.
  private static final double SMALLEST_FRAME_METERS = 0.2;
  private static final double LARGEST_FRAME_METERS = 2.5;

  /** A choke ring's phase centre is some 10 to 20 cm above its reference point. */
  private static final double HIGHEST_PHASE_CENTRE_METERS = 0.25;

  /** Heights that agree this well are the same height, entered with other rounding. */
  private static final double SAME_HEIGHT_METERS = 0.005;

  /** From this distance on, the Earth's curvature makes east, north and up meaningless. */
  private static final double FAR_METERS = 10_000;

  private PositionMistakes() {}

  /** Such as {@code " (east 0.003, north -0.001, up 0.050 m)"}; empty for another region. */
  public static String components(Enu offset, int decimals) {
    return offset.length() >= FAR_METERS
        ? ""
        : " (east %s, north %s, up %s m)"
            .formatted(
                Text.fixed(offset.east(), decimals),
                Text.fixed(offset.north(), decimals),
                Text.fixed(offset.up(), decimals));
  }

  /**
   * Guesses why a station declares another antenna reference point than is expected.
   *
   * @param offset from the expected reference point to the declared one
   */
  public static String againstExpected(Enu offset, Expectation expected, StationMetadata declared) {
    double sideways = Math.hypot(offset.east(), offset.north());
    double up = offset.up();
    if (sideways < MINOR_SHARE * Math.abs(up) && Math.abs(up) < LARGEST_GEOID_METERS) {
      // Two surveys that differ sideways differ about as much in height.
      return ofHeight(up, Math.max(SAME_HEIGHT_METERS, sideways), expected, declared);
    }
    if (sideways >= SMALLEST_FRAME_METERS
        && sideways <= LARGEST_FRAME_METERS
        && Math.abs(up) < sideways) {
      return " Two reference frames, such as the ITRF and ETRS89, differ by about that much.";
    }
    Vector3 marker = expected.marker();
    Vector3 own = declared.position();
    return marker == null || own == null ? "" : ofAngles(marker, own);
  }

  private static String ofHeight(
      double up, double toleranceMeters, Expectation expected, StationMetadata declared) {
    double height = expected.eccentricityOr(declared).up();
    double declaredHeight = declared.eccentricity().up();
    DoublePredicate isOffBy = meters -> Math.abs(up - meters) <= toleranceMeters;
    String antennaHeight = " The antenna height of " + meters(height);
    if (isOffBy.test(-height)) {
      return antennaHeight
          + " was left out, unless the expected position is the antenna's instead of the marker's.";
    }
    if (isOffBy.test(height)) {
      return antennaHeight + " was counted twice.";
    }
    if (isOffBy.test(-2 * height)) {
      return antennaHeight + " was subtracted instead of added.";
    }
    if (declaredHeight != 0 && isOffBy.test(declaredHeight - height)) {
      return " The marker is right, but the antenna height is %s instead of %s."
          .formatted(meters(declaredHeight), meters(height));
    }
    if (Math.abs(up) >= SMALLEST_GEOID_METERS) {
      return ofGeoid();
    }
    if (up > 0
        && up < HIGHEST_PHASE_CENTRE_METERS
        && declared.antennaType().startsWith("ADVNULL")) {
      return " With ADVNULLANTENNA, a stream gives the position of the antenna's phase centre.";
    }
    return up > 0 && expected.eccentricity() == null && declaredHeight == 0
        ? " If that is the antenna's height above the marker, state it with the expected position."
        : "";
  }

  /**
   * Guesses why a position is far from a rough one, such as that from the codes.
   *
   * @param offset from the rough position to {@code position}
   */
  public static String againstRough(Enu offset, Vector3 rough, Vector3 position) {
    double height = Math.abs(offset.up());
    boolean isGeoid =
        Math.hypot(offset.east(), offset.north()) < MINOR_SHARE * height
            && height >= SMALLEST_GEOID_METERS
            && height < LARGEST_GEOID_METERS;
    return isGeoid ? ofGeoid() : ofAngles(rough, position);
  }

  private static String ofGeoid() {
    return " Only the height differs, by as much as a geoid height: a height above sea level may"
        + " have been entered instead of the one above the ellipsoid.";
  }

  /** Tries the typing mistakes that put a position on another part of the Earth. */
  public static String ofAngles(Vector3 right, Vector3 wrong) {
    if (right.minus(wrong).length() < 2 * FAR_METERS) {
      return "";
    }
    Geodetic place = Geodetic.of(right);
    double latitude = place.latitudeDegrees();
    double longitude = place.longitudeDegrees();
    if (isAt(wrong, latitude, -longitude)) {
      return " The longitude has the wrong sign.";
    }
    if (isAt(wrong, -latitude, longitude)) {
      return " The latitude has the wrong sign.";
    }
    if (isAt(wrong, -latitude, -longitude)) {
      return " Latitude and longitude have the wrong signs.";
    }
    return isAt(wrong, longitude, latitude) ? " Latitude and longitude are swapped." : "";
  }

  private static boolean isAt(Vector3 position, double latitude, double longitude) {
    return Geodetic.ofDegrees(latitude, longitude, 0).toEcef().minus(position).length()
        < FAR_METERS;
  }

  /** From one position to another, east, north and up at the first. */
  public static Enu offset(Vector3 from, Vector3 to) {
    return new LocalFrame(from).toEnu(to.minus(from));
  }

  private static String meters(double value) {
    return Decimals.brief(value, 4) + " m";
  }
}
