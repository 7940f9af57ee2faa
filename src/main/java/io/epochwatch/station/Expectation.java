package io.epochwatch.station;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The position and equipment that a station should send, as its operator states them under {@code
 * expect} or in a coordinates file. What is not stated is null or empty, and is not checked.
 *
 * @param marker the surveyed position of the marker, in ECEF
 * @param eccentricity from the marker to the antenna reference point. Up is the antenna height.
 *     Only a SINEX file can state east and north
 * @param antennaType the IGS name, with or without the radome
 */
public record Expectation(
    @Nullable Vector3 marker, @Nullable Enu eccentricity, String antennaType, String receiverType) {

  public static final Expectation NONE = new Expectation(null, null, "", "");

  /** The highest antenna that RTCM 1006 can describe is 6.5535 m, but masts are higher. */
  public static final double MAX_ANTENNA_HEIGHT_METERS = 100;

  /** RTCM allows 31 characters for the name of an antenna or a receiver, and RINEX 20. */
  public static final int MAX_NAME_LENGTH = 64;

  private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

  public boolean isEmpty() {
    return marker == null
        && eccentricity == null
        && antennaType.isEmpty()
        && receiverType.isEmpty();
  }

  /** Takes each value that is not stated here from the other. */
  public Expectation orElse(Expectation other) {
    return new Expectation(
        marker != null ? marker : other.marker,
        eccentricity != null ? eccentricity : other.eccentricity,
        antennaType.isEmpty() ? other.antennaType : antennaType,
        receiverType.isEmpty() ? other.receiverType : receiverType);
  }

  /**
   * The offset from the marker to the antenna reference point: the expected one, else the one that
   * the station declares, else zero. An expected height alone keeps the declared east and north.
   */
  public Enu eccentricityOr(StationMetadata declared) {
    Enu own = declared.eccentricity();
    if (eccentricity == null) {
      return own;
    }
    boolean heightAlone = eccentricity.east() == 0 && eccentricity.north() == 0;
    return heightAlone ? new Enu(own.east(), own.north(), eccentricity.up()) : eccentricity;
  }

  /**
   * The expected antenna type, else the one that the station declares; empty if neither is known.
   */
  public String antennaTypeOr(StationMetadata declared) {
    return antennaType.isEmpty() ? declared.antennaType() : antennaType;
  }

  /** A name of equipment with each run of white space as one space, and none at its ends. */
  public static String singleSpaced(String name) {
    return SPACES.matcher(name).replaceAll(" ").strip();
  }
}
