package io.epochwatch.serve.coordinates;

import io.epochwatch.kafka.coordinates.PublishedSolution;
import io.epochwatch.kafka.coordinates.SeriesPoint;
import io.epochwatch.kafka.coordinates.SeriesRecords;
import io.epochwatch.network.baseline.CoordinateSolution.Verdict;
import io.epochwatch.qc.count.status.StationStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The in-memory copy of the topic {@code gnss.coordinate-series}: each station's latest measured
 * position with its verdict, and the time series of the earlier ones. The API, the metrics, the
 * alerts and the history read it. One thread feeds it, and any thread may read it.
 */
public final class Coordinates {
  /** Solutions are hourly, so after this long two are missing. */
  private static final Duration OUTDATED_AFTER = Duration.ofHours(3);

  /**
   * A station's latest solution.
   *
   * @param outdated whether the station has since sent hours of data, of which nothing has come
   */
  public record Latest(PublishedSolution solution, boolean outdated) {
    /** An outdated pass is no pass, but a failure stands until a solution ends it. */
    public Verdict verdict() {
      return outdated && solution.verdict() == Verdict.PASS ? Verdict.UNKNOWN : solution.verdict();
    }
  }

  private record Listener(Consumer<PublishedSolution> changes, long fromMillis) {}

  private final Map<String, PublishedSolution> solutions = new ConcurrentHashMap<>();
  private final Map<String, StationCoordinateSeries> series = new ConcurrentHashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();

  /**
   * Takes a record of the topic.
   *
   * @throws IllegalArgumentException if it cannot be read
   */
  public void take(String key, byte[] value, long storedMillis) {
    SeriesRecords.read(
        key,
        value,
        (station, json) -> takeLatest(station, PublishedSolution.read(json), storedMillis),
        (station, point) ->
            series.computeIfAbsent(station, name -> new StationCoordinateSeries()).add(point));
  }

  private void takeLatest(String station, PublishedSolution solution, long storedMillis) {
    if (fails(solutions.put(station, solution)) != fails(solution)) {
      for (Listener listener : listeners) {
        if (storedMillis >= listener.fromMillis) {
          listener.changes.accept(solution);
        }
      }
    }
  }

  private static boolean fails(@Nullable PublishedSolution solution) {
    return solution != null && solution.verdict() == Verdict.FAIL;
  }

  /** Passes on each solution, stored from that time on, with which a failure begins or ends. */
  public void listen(Consumer<PublishedSolution> changes, long fromMillis) {
    listeners.add(new Listener(changes, fromMillis));
  }

  /** Null if the station has no solution yet. */
  public @Nullable Latest latest(StationStatus status) {
    PublishedSolution solution = solutions.get(status.station());
    if (solution == null) {
      return null;
    }
    // The age is counted in the station's own time, so that it also holds for a recording.
    String lastEpoch = status.lastEpoch();
    return new Latest(
        solution,
        lastEpoch != null
            && Instant.parse(lastEpoch).isAfter(solution.time().plus(OUTDATED_AFTER)));
  }

  /** The text of the station's latest solution if that is a failure, else null. */
  public @Nullable String failure(String station) {
    PublishedSolution solution = solutions.get(station);
    return solution != null && fails(solution) ? solution.text() : null;
  }

  /** A station's series in order of time. */
  public List<SeriesPoint> points(String station) {
    StationCoordinateSeries own = series.get(station);
    return own == null ? List.of() : own.points();
  }
}
