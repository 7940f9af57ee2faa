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
 * Finds the faults that several stations of a running monitor share (incidents), from the symptoms
 * that each reports every 30 s ({@link Evidence}). It sorts the stations into groups that can be
 * compared (live, simulated, or recordings of the same day), and gives each group its own {@link
 * EventTimeWindows}. Its only clock is the broker's timestamp on each record, so replaying the
 * topic gives the same incidents. It is not thread-safe.
 */
public final class NetworkEngine {

  /**
   * Live evidence from further in the future is dropped, since its ingester's clock must be wrong.
   */
  private static final int WINDOWS_AHEAD = 2 * EvidenceWindows.PER_MINUTE;

  /**
   * The clock advances by at most this between records. A longer pause is a stall of the whole
   * pipeline, and must not use up the grace period.
   */
  private static final long LONGEST_STEP_MILLIS = EvidenceWindows.SECONDS * 1000L;

  private final Consumer<Incident> incidents;
  private List<EventTimeWindows> groups = new ArrayList<>();
  private long lastStoredMillis;

  /** The engine's clock, which advances only with records and with {@link #idle}. */
  private long clockMillis;

  public NetworkEngine(Consumer<Incident> incidents) {
    this.incidents = incidents;
  }

  /** Returns an engine that continues exactly from a {@link #snapshot}. */
  public static NetworkEngine restore(byte[] snapshot, Consumer<Incident> incidents) {
    NetworkEngine engine = new NetworkEngine(incidents);
    State.restore(snapshot, engine::transfer);
    return engine;
  }

  public byte[] snapshot() {
    return State.save(this::transfer);
  }

  /**
   * Takes one record. Returns false if it is dropped, because its window has already been evaluated
   * or lies in the future.
   *
   * @param storedMillis the broker's timestamp of the record, in Unix milliseconds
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

  /** Whether calling {@link #idle} could finish a window or a group. */
  public boolean awaitsTime() {
    return groups.stream().anyMatch(group -> group.awaitsTime(clockMillis));
  }

  /** Advances the clock by a span in which no evidence arrived. */
  public void idle(long millis) {
    advance(tick(lastStoredMillis + millis));
  }

  /** Closes the open incidents and discards the windows that have not been evaluated. */
  public void abandon() {
    groups.forEach(EventTimeWindows::finish);
    groups.clear();
  }

  /** Advances the clock to a record's timestamp, and returns the window that holds this time. */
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
