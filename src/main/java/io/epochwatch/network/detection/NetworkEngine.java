package io.epochwatch.network.detection;

import io.epochwatch.gnss.LeapSeconds;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.state.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Takes the evidence of a running monitor in the order in which it was stored, and tells of
 * incidents. Its only clock is the time at which each record was stored. Not thread-safe.
 */
public final class NetworkEngine {
  /** A stream's round that lies further in the future comes from an ingester with a wrong clock. */
  private static final int WINDOWS_AHEAD = 2 * EvidenceWindows.PER_MINUTE;

  /** A longer pause is the whole pipeline's, and does not use up the patience with one station. */
  private static final long LONGEST_STEP_MILLIS = EvidenceWindows.SECONDS * 1000L;

  private final Consumer<Incident> incidents;
  private List<EventTimeWindows> groups = new ArrayList<>();
  private long lastStoredMillis;

  /** Runs only while evidence comes. */
  private long clockMillis;

  public NetworkEngine(Consumer<Incident> incidents) {
    this.incidents = incidents;
  }

  /** An engine that goes on exactly where the one that made the snapshot stood. */
  public static NetworkEngine restore(byte[] snapshot, Consumer<Incident> incidents) {
    NetworkEngine engine = new NetworkEngine(incidents);
    State.restore(snapshot, engine::transfer);
    return engine;
  }

  public byte[] snapshot() {
    return State.save(this::transfer);
  }

  /**
   * Returns false if the evidence is left out: its round has been judged, or lies in the future.
   *
   * @param storedMillis by the broker's clock, in Unix milliseconds
   */
  public boolean accept(String station, Evidence evidence, long storedMillis) {
    long presentWindow = tick(storedMillis);
    boolean recorded = evidence.flow() == DataFlow.RECORDING;
    boolean leaving = evidence.flow() == DataFlow.LEAVING;
    boolean used = leaving;
    EventTimeWindows own = null;
    if (!leaving && (recorded || evidence.window() <= presentWindow + WINDOWS_AHEAD)) {
      own = groupOf(station, evidence, recorded);
      used = own.add(station, evidence, clockMillis);
    }
    for (EventTimeWindows group : groups) {
      if (group != own) {
        group.leave(station);
      }
    }
    advance(presentWindow);
    return used;
  }

  /** Whether {@link #idle} could lead to anything. */
  public boolean awaitsTime() {
    return groups.stream().anyMatch(group -> group.awaitsTime(clockMillis));
  }

  /** Lets time pass in which no evidence came. */
  public void idle(long millis) {
    advance(tick(lastStoredMillis + millis));
  }

  /** Closes the open incidents without judging what waits. */
  public void abandon() {
    groups.forEach(EventTimeWindows::finish);
    groups.clear();
  }

  /** Returns the round of that time. */
  private long tick(long storedMillis) {
    clockMillis += Math.max(0, Math.min(LONGEST_STEP_MILLIS, storedMillis - lastStoredMillis));
    lastStoredMillis = storedMillis;
    return EvidenceWindows.of(LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(storedMillis)));
  }

  private EventTimeWindows groupOf(String station, Evidence evidence, boolean recorded) {
    EventTimeWindows found = null;
    for (EventTimeWindows group : groups) {
      if (group.origin() == evidence.origin()
          && group.isRecorded() == recorded
          && (!recorded || group.fits(evidence.window()))
          && (found == null || group.has(station))) {
        found = group;
      }
    }
    if (found == null) {
      found = new EventTimeWindows(evidence.origin(), recorded, incidents);
      groups.add(found);
    }
    return found;
  }

  private void advance(long presentWindow) {
    long overdueWindow = presentWindow - EventTimeWindows.GRACE_MILLIS / LONGEST_STEP_MILLIS;
    groups.removeIf(
        group -> {
          group.advance(clockMillis, overdueWindow);
          boolean clockSetBack =
              !group.isRecorded() && group.evaluatedWindow() > presentWindow + 2 * WINDOWS_AHEAD;
          boolean over = group.isOver(clockMillis) || clockSetBack;
          if (over) {
            group.finish();
          }
          return over;
        });
  }

  private void transfer(State state) {
    lastStoredMillis = state.of(lastStoredMillis);
    clockMillis = state.of(clockMillis);
    groups =
        state.list(
            groups, new EventTimeWindows(DataOrigin.LIVE, false, incidents), this::transferGroup);
  }

  private EventTimeWindows transferGroup(State state, EventTimeWindows value) {
    DataOrigin origin = state.of(value.origin());
    boolean recorded = state.of(value.isRecorded());
    EventTimeWindows group =
        state.restoring() ? new EventTimeWindows(origin, recorded, incidents) : value;
    group.transfer(state);
    return group;
  }
}
