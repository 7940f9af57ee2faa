package io.epochwatch.network.detection;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.incident.Region;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.text.Text;
import java.util.List;

/**
 * Computes the geographic extent of a group of stations, for an incident's region and text. Every
 * method needs at least one station, and all stations must have a known position.
 */
final class Regions {
  private static final double EARTH_RADIUS_KILOMETERS = 6371;

  private Regions() {}

  /** Returns the circle, centred on the stations' mean position, that contains them all. */
  static Region around(List<StationEvidence> stations) {
    Vector3 centre = Vector3.ZERO;
    for (StationEvidence station : stations) {
      centre = centre.plus(station.position().times(1.0 / stations.size()));
    }
    double leastCosine = 1;
    for (StationEvidence station : stations) {
      Vector3 position = station.position();
      leastCosine =
          Math.min(leastCosine, centre.dot(position) / (centre.length() * position.length()));
    }
    Geodetic place =
        Geodetic.of(centre.times(stations.get(0).position().length() / centre.length()));
    return new Region(
        place.latitudeDegrees(),
        place.longitudeDegrees(),
        EARTH_RADIUS_KILOMETERS * StrictMath.acos(leastCosine));
  }

  /**
   * Returns the largest distance between two of the stations. It uses two farthest-point searches,
   * so it may be slightly too small.
   */
  static double widthKilometers(List<StationEvidence> stations) {
    StationEvidence edge = farthestFrom(stations.get(0), stations);
    return edge.kilometersTo(farthestFrom(edge, stations));
  }

  /** The end of a sentence, such as " at 3 neighbouring stations, up to 140 km apart". */
  static String describe(List<StationEvidence> stations) {
    long kilometers = Math.max(1, Math.round(widthKilometers(stations)));
    return " at "
        + Text.count(stations.size())
        + " neighbouring stations, up to "
        + Text.count(kilometers)
        + " km apart";
  }

  private static StationEvidence farthestFrom(
      StationEvidence start, List<StationEvidence> stations) {
    StationEvidence farthest = start;
    for (StationEvidence station : stations) {
      farthest = start.kilometersTo(station) > start.kilometersTo(farthest) ? station : farthest;
    }
    return farthest;
  }
}
