package io.epochwatch.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.event.Event;
import io.epochwatch.qc.event.Slip;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The slip events that the {@link LiveBenchmark} expects from the monitor. It finds them by running
 * the engine in memory over the same streams. Slips during the warm-up are left out.
 */
final class ExpectedSlips {
  /** The Unix times of a slip's own epoch, and of the one that lets the engine report it. */
  record Times(long ownMillis, long settledMillis) {}

  /** For each stream, by the satellite and the time. */
  private final List<Map<String, Times>> streams = new ArrayList<>();

  ExpectedSlips(SimulatedLoad load, GpsTime start, int warmUpSeconds) {
    for (int stream = 0; stream < load.streamCount(); stream++) {
      streams.add(search(load.decode(stream, start), start, warmUpSeconds));
    }
  }

  /** The times of this event's slip, or null if it is not an expected slip. */
  @Nullable Times find(JsonNode event) {
    int station = SimulatedLoad.number(event.path("station").asText());
    return streams
        .get(station % streams.size())
        .get(event.path("satellite").asText() + " " + event.path("gpsTime").asText());
  }

  int count(int stations) {
    return IntStream.range(0, stations)
        .map(station -> streams.get(station % streams.size()).size())
        .sum();
  }

  private static Map<String, Times> search(
      List<List<StationRecord>> records, GpsTime start, int warmUpSeconds) {
    Map<String, Times> slips = new HashMap<>();
    List<Event> events = new ArrayList<>();
    StationEngine engine = new StationEngine("", events::add);
    for (int second = 0; second < records.size(); second++) {
      records.get(second).forEach(engine::accept);
      for (Event event : events) {
        if (second >= warmUpSeconds && event.finding() instanceof Slip slip) {
          slips.put(
              slip.satellite() + " " + slip.time(),
              new Times(unixMillis(slip.time()), unixMillis(start.plusSeconds(second))));
        }
      }
      events.clear();
    }
    return slips;
  }

  static long unixMillis(GpsTime time) {
    return LeapSeconds.BUILT_IN.toUtc(time).toEpochMilli();
  }
}
