package io.epochwatch.kafka.silence;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The present and past silences of all stations, in memory. A silence is a span of time in which a
 * station's alerts are held back, for planned work. One thread adds to it, and any may read it.
 */
public final class Silences {
  private final Map<String, NavigableMap<Instant, Silence>> byStation = new ConcurrentHashMap<>();

  /** Adds a silence, or replaces the one of that station with the same start. */
  public void put(Silence silence) {
    byStation
        .computeIfAbsent(silence.station(), unused -> new ConcurrentSkipListMap<>())
        .put(silence.from(), silence);
  }

  /** Returns the station's silence at this time, or null. A later one replaces an earlier one. */
  public @Nullable Silence active(String station, Instant time) {
    Map.Entry<Instant, Silence> latest = of(station).floorEntry(time);
    return latest != null && latest.getValue().isActiveAt(time) ? latest.getValue() : null;
  }

  /** Returns the silences of all stations at this time, sorted by station. */
  public List<Silence> active(Instant time) {
    return byStation.keySet().stream()
        .sorted()
        .flatMap(station -> Stream.ofNullable(active(station, time)))
        .toList();
  }

  /** Whether there are stations, and each of them is silenced. */
  public boolean coverAll(List<String> stations, Instant time) {
    return !stations.isEmpty() && stations.stream().allMatch(name -> active(name, time) != null);
  }

  /** Returns the station's silences that overlap a span, oldest first. */
  public List<Silence> during(String station, Instant from, Instant to) {
    return of(station).headMap(to).values().stream()
        .filter(silence -> silence.until().isAfter(from))
        .toList();
  }

  private NavigableMap<Instant, Silence> of(String station) {
    return byStation.getOrDefault(station, Collections.emptyNavigableMap());
  }
}
