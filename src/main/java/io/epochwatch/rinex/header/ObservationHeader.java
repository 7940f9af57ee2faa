package io.epochwatch.rinex.header;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parsed header of a RINEX observation file. The reader produces it, and the writer takes one
 * to write. Text fields that the header lacks are empty strings.
 *
 * @param system the system's letter, or M for mixed
 * @param compact whether the file is in Hatanaka's format
 * @param station receiver, antenna, eccentricity and the antenna reference point
 * @param intervalSeconds NaN if not given
 * @param firstEpoch in GPS time, whatever the file's time system
 * @param types each system's columns in header order. RINEX 2 has one list for all systems; it is
 *     given here for each system that the file's letter admits
 * @param carriedLines the header lines that a copy of the file should keep as they are: comments,
 *     phase shifts, biases, licence and the like
 * @param missingLabels the mandatory lines that the header lacks
 */
public record ObservationHeader(
    double version,
    char system,
    boolean compact,
    Origin origin,
    Marker marker,
    StationMetadata station,
    double intervalSeconds,
    @Nullable GpsTime firstEpoch,
    @Nullable GpsTime lastEpoch,
    Map<GnssSystem, List<ObservationType>> types,
    Map<Satellite, Integer> glonassChannels,
    List<String> carriedLines,
    List<String> missingLabels) {
  /**
   * Who made the file.
   *
   * @param created the creation time as the file spells it
   */
  public record Origin(
      String program, String runBy, String created, String observer, String agency) {}

  /**
   * The monument.
   *
   * @param position APPROX POSITION XYZ; null if absent or zero
   * @param eccentricityXyz ANTENNA: DELTA X/Y/Z; zero if absent
   */
  public record Marker(
      String name,
      String number,
      String type,
      @Nullable Vector3 position,
      Vector3 eccentricityXyz) {}

  /** ANTENNA: DELTA H/E/N. */
  public Enu eccentricity() {
    return station.eccentricity();
  }

  /** The file's own name for a value of an epoch, such as {@code P2}; null if it has none. */
  public @Nullable String nameOf(ObservationType.Kind kind, Signal signal) {
    for (ObservationType type : types.getOrDefault(signal.system(), List.of())) {
      if (type.kind() == kind && type.signal() == signal) {
        return type.name();
      }
    }
    return null;
  }

  /**
   * Converts a station's antenna reference point to the marker position that RINEX headers give, by
   * subtracting the eccentricity.
   */
  public static @Nullable Vector3 markerPosition(StationMetadata station) {
    Vector3 antenna = station.position();
    return antenna == null
        ? null
        : antenna.minus(new LocalFrame(antenna).toEcef(station.eccentricity()));
  }

  /** Whether this is a valid GLONASS frequency channel in a header or a navigation record. */
  public static boolean isChannel(double value) {
    return value >= -7 && value <= 24;
  }
}
