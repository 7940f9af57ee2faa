package io.epochwatch.events;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station's position as its neighbours measure it, and whether the position that it states is
 * right. These are the values of {@code gnss.coordinates}, which {@code
 * docs/reference/coordinates.md} describes.
 *
 * @param reasonName the reason as the JSON names it, also if it is one of a later release
 * @param text the result in a sentence or two
 * @param stated where the position that is checked comes from
 * @param measured null if nothing could be measured
 */
public record CoordinatesEvent(
    Envelope envelope,
    String station,
    Realm realm,
    Verdict verdict,
    Reason reason,
    String reasonName,
    String text,
    Stated stated,
    @Nullable Measured measured)
    implements StationEvent {
  /** Whether the stated position is right. */
  public enum Verdict implements JsonConstant {
    PASS,
    FAIL,
    /** It could not be told, or the verdict is one of a later release. */
    UNKNOWN
  }

  /** The reason for the verdict. */
  public enum Reason implements JsonConstant {
    AGREES,
    DISAGREES,
    NO_MAJORITY,
    UNDECIDED,
    TOO_LITTLE_DATA,
    NO_POSITION,
    NO_REFERENCE,
    NO_NEIGHBOUR,
    NO_ORBITS,
    ONE_BAND,
    UNSTEADY,
    /** A reason of a later release. */
    UNKNOWN
  }

  /** The sources of a stated position. */
  public enum Stated implements JsonConstant {
    EXPECTED,
    BROADCAST,
    APPROXIMATE,
    NONE,
    /** A source of a later release. */
    UNKNOWN
  }

  /**
   * The measured position, in the frame of the references.
   *
   * @param referencePoint the antenna reference point, which RTCM 1005 and 1006 carry
   * @param offsetMeters the measured minus the stated position; null if none is stated
   * @param sigmaMeters one standard deviation
   * @param toleranceMeters the largest offset that passes
   * @param hours how much data the solution rests on
   * @param antennaModelled false if an antenna without a model makes the height uncertain
   * @param references the neighbours whose stated positions define the frame, nearest first
   * @param heightReferences those of them that define the height
   */
  public record Measured(
      Position marker,
      Position referencePoint,
      @Nullable Enu offsetMeters,
      Enu sigmaMeters,
      Enu toleranceMeters,
      double hours,
      boolean antennaModelled,
      List<String> references,
      List<String> heightReferences) {
    static Measured read(Fields json) {
      return new Measured(
          Position.read(json.object("marker")),
          Position.read(json.object("referencePoint")),
          json.optionalObject("offsetMeters", Enu::read),
          Enu.read(json.object("sigmaMeters")),
          Enu.read(json.object("toleranceMeters")),
          json.number("hours"),
          json.flag("antennaModelled"),
          json.texts("references"),
          json.texts(json.has("heightReferences") ? "heightReferences" : "references"));
    }
  }

  /** A point in Earth-centred and in geodetic coordinates. The height is above the ellipsoid. */
  public record Position(
      double xMeters,
      double yMeters,
      double zMeters,
      double latitudeDegrees,
      double longitudeDegrees,
      double heightMeters) {
    static Position read(Fields json) {
      return new Position(
          json.number("ecefMeters", 0),
          json.number("ecefMeters", 1),
          json.number("ecefMeters", 2),
          json.number("latitude"),
          json.number("longitude"),
          json.number("heightMeters"));
    }
  }

  /** A vector in the local directions east, north and up. */
  public record Enu(double east, double north, double up) {
    static Enu read(Fields json) {
      return new Enu(json.number("east"), json.number("north"), json.number("up"));
    }
  }

  static CoordinatesEvent read(Envelope envelope, Fields json) {
    return new CoordinatesEvent(
        envelope,
        json.text("station"),
        json.constant("realm", Realm.UNKNOWN),
        json.constant("verdict", Verdict.UNKNOWN),
        json.constant("reason", Reason.UNKNOWN),
        json.text("reason"),
        json.text("text"),
        json.constant("stated", Stated.UNKNOWN),
        json.has("marker") ? Measured.read(json) : null);
  }
}
