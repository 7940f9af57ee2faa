package io.epochwatch.process;

import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.network.baseline.CoordinateSolution;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.PhaseSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A group of stations whose coordinates can be checked against each other: the live ones, the
 * simulated ones, or recordings of the same time. The group keeps their {@link CoordinateEngine} on
 * the heap and in step with its {@link CoordinateJournal}, and gives it the carrier phases of each
 * two-minute window that {@link PhaseWindows} closes.
 */
final class CoordinateGroup {
  /**
   * A checkpoint is as large as about five windows of snapshots. Rarer checkpoints would write
   * less, but each restore would have to evaluate more windows again.
   */
  static final int WINDOWS_PER_CHECKPOINT = 15;

  final long number;
  final DataOrigin origin;
  final boolean recorded;
  final PhaseWindows windows;

  private final CoordinateJournal journal;
  private final List<CoordinateSolution> solutions = new ArrayList<>();
  private CoordinateEngine engine = new CoordinateEngine(solutions::add);
  private long checkpointWindow;
  private int windowsSinceCheckpoint;

  /** A group that was stored must then be {@link #load}ed. */
  CoordinateGroup(KeyValueStore<byte[], byte[]> store, CoordinateJournal.Header header) {
    number = header.number();
    origin = header.origin();
    recorded = header.recorded();
    checkpointWindow = header.checkpointWindow();
    windows = new PhaseWindows(recorded, header.closedWindow());
    journal = new CoordinateJournal(store, number);
  }

  CoordinateJournal.Header header() {
    return new CoordinateJournal.Header(
        number, origin, recorded, checkpointWindow, windows.closedWindow());
  }

  /**
   * Restores the checkpoint and evaluates the windows that were closed after it. Their solutions
   * were already sent, and are dropped.
   */
  void load() {
    engine = CoordinateEngine.restore(journal.checkpoint(checkpointWindow), solutions::add);
    for (long window : journal.windows().tailSet(checkpointWindow + 1)) {
      if (window <= windows.closedWindow()) {
        evaluate(window);
        solutions.clear();
      } else {
        windows.open(window);
      }
    }
    journal.readMembers(windows::heard);
  }

  /** Whether a snapshot can be compared with those of this group. */
  boolean takes(String station, PhaseSnapshot snapshot) {
    if (snapshot.origin() != origin || (snapshot.flow() == DataFlow.RECORDING) != recorded) {
      return false;
    }
    return !recorded
        || windows.fits(snapshot.window())
        || (windows.waitsFor(station) && snapshot.window() > windows.closedWindow());
  }

  /** Stores a snapshot until its window is closed. Returns false if that has already happened. */
  boolean add(String station, long window, byte[] snapshot) {
    if (window >= windows.closedWindow()) {
      windows.heard(station, window);
      journal.putMember(station, window);
    }
    if (window <= windows.closedWindow()) {
      return false;
    }
    windows.open(window);
    journal.addSnapshot(window, station, snapshot);
    return true;
  }

  void leave(String station) {
    if (windows.waitsFor(station)) {
      windows.leave(station);
      journal.removeMember(station);
    }
  }

  /** Evaluates the next window if it is due, and returns the number of its snapshots, else 0. */
  int evaluateNext(Consumer<CoordinateSolution> out) {
    windows.overdueStations().forEach(this::leave);
    Long window = windows.closeNext();
    if (window == null) {
      return 0;
    }
    int snapshots = evaluate(window);
    if (windowsSinceCheckpoint >= WINDOWS_PER_CHECKPOINT) {
      checkpoint();
    }
    publish(out);
    return snapshots;
  }

  /** Whether its recordings have all ended. Live stations may always return. */
  boolean hasEnded() {
    return recorded && windows.isEmpty();
  }

  /** Publishes the last solutions. */
  void finish(Consumer<CoordinateSolution> out) {
    engine.finish();
    publish(out);
  }

  /** Removes the group from the store. */
  void erase() {
    journal.erase();
  }

  /** Replaces the engine with an empty one, which goes on after the last closed window. */
  void startAfresh() {
    solutions.clear();
    engine = new CoordinateEngine(solutions::add);
    checkpoint();
  }

  private int evaluate(long window) {
    SortedMap<String, PhaseSnapshot> snapshots = new TreeMap<>();
    journal
        .snapshots(window)
        .forEach((station, bytes) -> snapshots.put(station, PhaseSnapshot.fromBytes(bytes)));
    engine.evaluate(window, snapshots);
    windowsSinceCheckpoint++;
    return snapshots.size();
  }

  private void checkpoint() {
    checkpointWindow = windows.closedWindow();
    windowsSinceCheckpoint = 0;
    journal.putCheckpoint(checkpointWindow, engine.save());
  }

  private void publish(Consumer<CoordinateSolution> out) {
    solutions.forEach(out);
    solutions.clear();
  }
}
