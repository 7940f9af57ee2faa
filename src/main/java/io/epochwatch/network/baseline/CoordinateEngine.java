package io.epochwatch.network.baseline;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.network.baseline.CoordinateSolution.BaselineVector;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.qc.state.State;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Checks the coordinates of a group of stations against each other. It takes their carrier phases
 * ({@link PhaseSnapshot}s) one two-minute window at a time, and for each window:
 *
 * <ol>
 *   <li>chooses the neighbours ({@link NeighbourChoice}),
 *   <li>updates each {@link Baseline}, and
 *   <li>adjusts the network around each station and judges its position ({@link
 *       StationEvaluation}).
 * </ol>
 *
 * <p>A station's {@link CoordinateSolution} is published in its first window, in its first of each
 * hour of GPS time, whenever its verdict changes, and at the end. The engine reads no clock and
 * knows no Kafka, so the same windows give the same solutions in {@code check} and live. Not
 * thread-safe.
 */
public final class CoordinateEngine {
  private static final String HEADER = "h";
  private static final String STATION = "s ";
  private static final String BASELINE = "b ";

  private final Consumer<CoordinateSolution> solutions;
  private final SortedMap<String, NetworkStation> stations = new TreeMap<>();
  private long lastWindow;
  private DataOrigin origin = DataOrigin.LIVE;
  private int leapSeconds;

  public CoordinateEngine(Consumer<CoordinateSolution> solutions) {
    this.solutions = solutions;
  }

  /** The last window that was evaluated; zero before the first. */
  public long lastWindow() {
    return lastWindow;
  }

  /**
   * Takes the snapshots of one window, by station. A window that is not later than the last is
   * ignored.
   */
  public void evaluate(long window, SortedMap<String, PhaseSnapshot> snapshots) {
    if (window <= lastWindow) {
      return;
    }
    if (window - lastWindow > PhaseSnapshot.WINDOWS_PER_HOUR) {
      finish();
    }
    boolean choiceDue = hourOf(window) != hourOf(lastWindow);
    lastWindow = window;
    Map<NetworkStation, PhaseSnapshot> usable = new HashMap<>();
    for (Map.Entry<String, PhaseSnapshot> entry : snapshots.entrySet()) {
      PhaseSnapshot snapshot = entry.getValue();
      if (snapshot.window() == window && snapshot.flow() != DataFlow.LEAVING) {
        origin = snapshot.origin();
        leapSeconds = snapshot.leapSeconds();
        NetworkStation station = stations.computeIfAbsent(entry.getKey(), NetworkStation::new);
        boolean wasActive = station.isActive(window);
        station.accept(snapshot);
        if (station.usableWindow() == window) {
          usable.put(station, snapshot);
          choiceDue |= !wasActive;
        }
      }
    }
    if (choiceDue) {
      NeighbourChoice.update(stations.values(), window);
      stations
          .values()
          .removeIf(
              station ->
                  station.baselines.isEmpty()
                      && station.heardWindow() < window - Baseline.MEMORY_WINDOWS);
    }
    for (Baseline baseline : baselines()) {
      baseline.update(window, usable.get(baseline.from), usable.get(baseline.to));
    }
    stations.values().forEach(this::review);
  }

  /**
   * Publishes a solution for each station that has had data since its last one. More windows may
   * follow.
   */
  public void finish() {
    for (NetworkStation station : stations.values()) {
      if (station.heardWindow() > station.publishedWindow) {
        publish(station, StationEvaluation.of(station, lastWindow));
      }
    }
  }

  /**
   * A station without a snapshot in this window keeps its verdict. The hour's end publishes what it
   * had sent before it fell silent.
   */
  private void review(NetworkStation station) {
    if (station.heardWindow() > station.publishedWindow) {
      StationEvaluation evaluation = StationEvaluation.of(station, lastWindow);
      if (evaluation.outcome().verdict() != station.outcome.verdict()
          || hourOf(lastWindow) != hourOf(station.publishedWindow)) {
        publish(station, evaluation);
      }
    }
  }

  private void publish(NetworkStation station, StationEvaluation evaluation) {
    station.outcome = evaluation.outcome();
    station.publishedWindow = lastWindow;
    List<BaselineVector> vectors = new ArrayList<>();
    for (Baseline baseline : station.baselines.values()) {
      SessionMean mean = baseline.mean();
      if (mean != null) {
        vectors.add(markerToMarker(baseline.from, baseline.to, mean));
      }
    }
    GpsTime time = PhaseSnapshot.startOf(lastWindow);
    Instant utc = time.toDateTime().toInstant(ZoneOffset.UTC).minusSeconds(leapSeconds);
    solutions.accept(
        new CoordinateSolution(
            station.name,
            time,
            utc,
            origin,
            evaluation.outcome(),
            station.setup().source(),
            evaluation.measured(),
            List.copyOf(vectors)));
  }

  private static BaselineVector markerToMarker(
      NetworkStation from, NetworkStation to, SessionMean mean) {
    Vector3 vector =
        mean.vector()
            .plus(from.frame().toEcef(from.setup().eccentricity()))
            .minus(to.frame().toEcef(to.setup().eccentricity()));
    return new BaselineVector(
        from.name,
        to.name,
        vector,
        mean.sigma(),
        mean.hours(),
        from.setup().cancelsWith(to.setup()));
  }

  private List<Baseline> baselines() {
    List<Baseline> all = new ArrayList<>();
    for (NetworkStation station : stations.values()) {
      for (Baseline baseline : station.baselines.values()) {
        if (baseline.from == station) {
          all.add(baseline);
        }
      }
    }
    return all;
  }

  private static long hourOf(long window) {
    return Math.floorDiv(window, PhaseSnapshot.WINDOWS_PER_HOUR);
  }

  /**
   * Returns the state in named pieces that each fit a Kafka record: a header, one for each station
   * and one for each baseline. A baseline with 40 satellites takes 11 kB.
   */
  public SortedMap<String, byte[]> save() {
    SortedMap<String, byte[]> pieces = new TreeMap<>();
    pieces.put(HEADER, State.save(this::transferHeader));
    stations.forEach((name, station) -> pieces.put(STATION + name, State.save(station::transfer)));
    for (Baseline baseline : baselines()) {
      String from = baseline.from.name;
      String to = baseline.to.name;
      pieces.put(
          BASELINE + from.length() + " " + from + " " + to,
          State.save(
              state -> {
                state.of(from);
                state.of(to);
                baseline.transfer(state);
              }));
    }
    return pieces;
  }

  /**
   * Returns an engine that goes on exactly where {@link #save} was called. Without pieces it is
   * new.
   *
   * @throws io.epochwatch.failure.LaterFormatException if a later release saved them
   * @throws BadInputException if a piece is damaged or missing
   */
  public static CoordinateEngine restore(
      Map<String, byte[]> pieces, Consumer<CoordinateSolution> solutions) {
    CoordinateEngine engine = new CoordinateEngine(solutions);
    pieces.forEach(
        (key, bytes) -> {
          if (key.equals(HEADER)) {
            State.restore(bytes, engine::transferHeader);
          } else if (key.startsWith(STATION)) {
            NetworkStation station = new NetworkStation(key.substring(STATION.length()));
            State.restore(bytes, station::transfer);
            engine.stations.put(station.name, station);
          }
        });
    pieces.forEach(
        (key, bytes) -> {
          if (key.startsWith(BASELINE)) {
            State.restore(
                bytes,
                state ->
                    NeighbourChoice.join(
                            engine.restored(state.of("")), engine.restored(state.of("")))
                        .transfer(state));
          }
        });
    return engine;
  }

  private NetworkStation restored(String name) {
    NetworkStation station = stations.get(name);
    if (station == null) {
      throw new BadInputException("the stored state has a baseline to a station that it lacks");
    }
    return station;
  }

  private void transferHeader(State state) {
    lastWindow = state.of(lastWindow);
    origin = state.of(origin);
    leapSeconds = state.of(leapSeconds);
  }
}
