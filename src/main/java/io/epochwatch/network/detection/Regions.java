package io.epochwatch.network.detection;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.incident.Region;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.text.Text;
import java.util.List;

/** How far stations lie apart. Each function takes at least one station, and all have a place. */
final class Regions {
  private static final double EARTH_RADIUS_KILOMETERS = 6371;

  private Regions() {}

  /** The circle about their centre that holds them all. */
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

  /** Between the two that lie farthest apart, or a little less. */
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
