package io.epochwatch.serve.network;

import io.epochwatch.kafka.silence.Silence;
import io.epochwatch.kafka.silence.Silences;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.serve.coordinates.Coordinates;
import io.epochwatch.serve.history.History;
import io.epochwatch.station.LinkState;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The serve role's in-memory picture of the whole network: each station's latest status, recent
 * values and events, with the incidents, the coordinates, the silences and the history. One thread
 * for each Kafka topic feeds it. The API, the metrics and the alerts read it from their own
 * threads.
 */
public final class Network {
  /**
   * How many event logs may exist beyond the number of stations before those without a station are
   * deleted. Events can arrive before a station's first status or after its last.
   */
  private static final int SPARE_LOGS = 10_000;

  /** {@code renewedMillis} is the status's own time, or its time of arrival if that is earlier. */
  private record Station(StationStatus status, long renewedMillis, RecentValues trend) {
    StationView at(long nowMillis) {
      return new StationView(
          status, renewedMillis <= 0 ? null : Math.max(0, nowMillis - renewedMillis) / 1000.0);
    }
  }

  private final InstantSource clock;
  private final History history;
  private final Map<String, Station> stations = new ConcurrentSkipListMap<>();
  private final Map<String, EventLog> logs = new ConcurrentHashMap<>();
  private final Incidents incidents;
  private final Coordinates coordinates = new Coordinates();
  private final Silences silences = new Silences();
  private volatile @Nullable String refusedEdit;

  public Network(InstantSource clock, PipelineProgress progress) {
    this.clock = clock;
    this.incidents = new Incidents(clock, progress);
    history = new History(clock, progress::hasReadHistory);
  }

  public History history() {
    return history;
  }

  /**
   * Applies a record of the status topic. Null is a tombstone, which removes the station.
   *
   * @throws IllegalArgumentException if the status is incomplete, in which case nothing changes
   */
  public void status(String name, @Nullable StationStatus status) {
    if (status == null || LinkState.RETIRED.key().equals(status.link().state())) {
      stations.remove(name);
      logs.remove(name);
      return;
    }
    StatusValidator.require(name, status);
    Station before = stations.get(name);
    RecentValues trend = before == null ? new RecentValues() : before.trend();
    trend.add(status, before == null ? null : before.status());
    StationStatus packed = status.withSatellites(new PackedSatellites(status.satellites()));
    // An ingester whose clock runs ahead must not keep its stations fresh after its death.
    stations.put(name, new Station(packed, Math.min(status.updatedMillis(), nowMillis()), trend));
  }

  /** Adds a record of the event topic, and returns whether it could be read as an event. */
  public boolean event(byte[] json) {
    LoggedEvent event = LoggedEvent.read(json);
    if (event == null) {
      return false;
    }
    if (logs.size() > stations.size() + SPARE_LOGS) {
      logs.keySet().retainAll(stations.keySet());
    }
    logs.computeIfAbsent(event.station(), name -> new EventLog()).add(event);
    return true;
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  public Incidents incidents() {
    return incidents;
  }

  public Silences silences() {
    return silences;
  }

  /** Returns the station's present silence, or null. */
  public @Nullable Silence silence(String station) {
    return silences.active(station, now());
  }

  /** Whether there are stations, and each of them is silenced now. */
  public boolean areSilenced(List<String> names) {
    return silences.coverAll(names, now());
  }

  /** Why the configuration file's last edit was refused; null if it was applied. */
  public @Nullable String refusedEdit() {
    return refusedEdit;
  }

  public void refusedEdit(@Nullable String reason) {
    refusedEdit = reason;
  }

  public Instant now() {
    return clock.instant();
  }

  public long nowMillis() {
    return clock.millis();
  }

  /** Returns all stations as they are now, sorted by name. */
  public List<StationView> stations() {
    long nowMillis = nowMillis();
    return stations.values().stream().map(station -> station.at(nowMillis)).toList();
  }

  public @Nullable StationView station(String name) {
    Station station = stations.get(name);
    return station == null ? null : station.at(nowMillis());
  }

  /** Returns a copy of a station's recent values, which is empty for an unknown station. */
  public RecentValues trend(String name) {
    Station station = stations.get(name);
    return station == null ? new RecentValues() : station.trend().copy();
  }

  /** Returns the newest events of one station, or of all if the name is null, newest first. */
  public List<LoggedEvent> events(@Nullable String name, Predicate<String> types, int limit) {
    PriorityQueue<LoggedEvent> newest = new PriorityQueue<>(LoggedEvent.OLDEST_FIRST);
    Collection<String> names = name == null ? stations.keySet() : List.of(name);
    for (String station : names) {
      EventLog log = logs.get(station);
      if (log != null) {
        log.forEach(
            event -> {
              if (types.test(event.type()) && newest.add(event) && newest.size() > limit) {
                newest.remove();
              }
            });
      }
    }
    List<LoggedEvent> events = new ArrayList<>(newest);
    events.sort(LoggedEvent.OLDEST_FIRST.reversed());
    return events;
  }
}
