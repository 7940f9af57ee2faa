package io.epochwatch.ingest;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.Orbits;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Notices that a satellite has turned unhealthy since its last trusted ephemeris. That takes the
 * word of two stations, or of the only one that had called it healthy, so that one faulty station
 * cannot take orbits from the rest. Not thread-safe.
 */
final class UnhealthySatelliteDetector {
  /** The reference time of the last word of at most two stations on either side. */
  private record Words(Map<String, GpsTime> healthy, Map<String, GpsTime> unhealthy) {}

  private static final int WITNESSES = 2;

  private final Map<Satellite, Words> bySatellite = new HashMap<>();

  void note(String station, Ephemeris ephemeris) {
    Words words =
        bySatellite.computeIfAbsent(
            ephemeris.satellite(),
            unused -> new Words(new LinkedHashMap<>(), new LinkedHashMap<>()));
    words.healthy.remove(station);
    words.unhealthy.remove(station);
    Map<String, GpsTime> side = Orbits.isHealthy(ephemeris) ? words.healthy : words.unhealthy;
    if (side.size() == WITNESSES) {
      side.remove(side.keySet().iterator().next());
    }
    side.put(station, ephemeris.referenceTime());
  }

  /** Whether a trusted ephemeris has been overtaken by bad news. */
  boolean withdraw(Ephemeris trusted) {
    Words words = bySatellite.get(trusted.satellite());
    if (words == null || words.unhealthy.isEmpty()) {
      return false;
    }
    long warnings =
        words.unhealthy.values().stream()
            .filter(time -> !time.isBefore(trusted.referenceTime()))
            .count();
    return warnings >= (words.healthy.isEmpty() ? 1 : WITNESSES);
  }
}
