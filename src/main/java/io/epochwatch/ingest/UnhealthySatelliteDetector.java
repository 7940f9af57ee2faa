package io.epochwatch.ingest;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.Orbits;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Detects that a satellite has been flagged unhealthy since its last trusted ephemeris, so that the
 * {@link EphemerisPool} stops supplying that ephemeris. Two stations must report the flag, so that
 * one faulty station cannot take an orbit from the rest. One is enough if no other station reports
 * the satellite as healthy. The class is not thread-safe.
 */
final class UnhealthySatelliteDetector {
  /**
   * The latest stations to report each flag, at most two, with their ephemerides' reference times.
   */
  private record Reports(Map<String, GpsTime> healthy, Map<String, GpsTime> unhealthy) {}

  private static final int STATIONS_TO_CONFIRM = 2;

  private final Map<Satellite, Reports> bySatellite = new HashMap<>();

  void note(String station, Ephemeris ephemeris) {
    Reports reports =
        bySatellite.computeIfAbsent(
            ephemeris.satellite(),
            unused -> new Reports(new LinkedHashMap<>(), new LinkedHashMap<>()));
    reports.healthy.remove(station);
    reports.unhealthy.remove(station);
    Map<String, GpsTime> side = Orbits.isHealthy(ephemeris) ? reports.healthy : reports.unhealthy;
    if (side.size() == STATIONS_TO_CONFIRM) {
      side.remove(side.keySet().iterator().next());
    }
    side.put(station, ephemeris.referenceTime());
  }

  /**
   * Whether enough stations have flagged the satellite unhealthy at or after this ephemeris's time.
   */
  boolean isWithdrawn(Ephemeris trusted) {
    Reports reports = bySatellite.get(trusted.satellite());
    if (reports == null || reports.unhealthy.isEmpty()) {
      return false;
    }
    long warnings =
        reports.unhealthy.values().stream()
            .filter(time -> !time.isBefore(trusted.referenceTime()))
            .count();
    return warnings >= (reports.healthy.isEmpty() ? 1 : STATIONS_TO_CONFIRM);
  }
}
