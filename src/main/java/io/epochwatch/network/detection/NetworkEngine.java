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
  private static final int ROUNDS_AHEAD = 2 * EvidenceWindows.PER_MINUTE;

  /** A longer pause is the whole pipeline's, and does not use up the patience with one station. */
  private static final long LONGEST_STEP_MILLIS = EvidenceWindows.SECONDS * 1000L;

  private final Consumer<Incident> incidents;
  private List<EventTimeWindows> cohorts = new ArrayList<>();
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
    long presentRound = tick(storedMillis);
    boolean recorded = evidence.flow() == DataFlow.RECORDING;
    boolean leaving = evidence.flow() == DataFlow.LEAVING;
    boolean used = leaving;
    EventTimeWindows own = null;
    if (!leaving && (recorded || evidence.round() <= presentRound + ROUNDS_AHEAD)) {
      own = cohortOf(station, evidence, recorded);
      used = own.add(station, evidence, clockMillis);
    }
    for (EventTimeWindows cohort : cohorts) {
      if (cohort != own) {
        cohort.leave(station);
      }
    }
    advance(presentRound);
    return used;
  }

  /** Whether {@link #idle} could lead to anything. */
  public boolean awaitsTime() {
    return cohorts.stream().anyMatch(cohort -> cohort.awaitsTime(clockMillis));
  }

  /** Lets time pass in which no evidence came. */
  public void idle(long millis) {
    advance(tick(lastStoredMillis + millis));
  }

  /** Closes the open incidents without judging what waits. */
  public void abandon() {
    cohorts.forEach(EventTimeWindows::finish);
    cohorts.clear();
  }

  /** Returns the round of that time. */
  private long tick(long storedMillis) {
    clockMillis += Math.max(0, Math.min(LONGEST_STEP_MILLIS, storedMillis - lastStoredMillis));
    lastStoredMillis = storedMillis;
    return EvidenceWindows.of(LeapSeconds.BUILT_IN.toGps(Instant.ofEpochMilli(storedMillis)));
  }

  private EventTimeWindows cohortOf(String station, Evidence evidence, boolean recorded) {
    EventTimeWindows found = null;
    for (EventTimeWindows cohort : cohorts) {
      if (cohort.realm() == evidence.realm()
          && cohort.isRecorded() == recorded
          && (!recorded || cohort.fits(evidence.round()))
          && (found == null || cohort.has(station))) {
        found = cohort;
      }
    }
    if (found == null) {
      found = new EventTimeWindows(evidence.realm(), recorded, incidents);
      cohorts.add(found);
    }
    return found;
  }

  private void advance(long presentRound) {
    long overdueRound = presentRound - EventTimeWindows.PATIENCE_MILLIS / LONGEST_STEP_MILLIS;
    cohorts.removeIf(
        cohort -> {
          cohort.advance(clockMillis, overdueRound);
          boolean clockSetBack =
              !cohort.isRecorded() && cohort.judgedRound() > presentRound + 2 * ROUNDS_AHEAD;
          boolean over = cohort.isOver(clockMillis) || clockSetBack;
          if (over) {
            cohort.finish();
          }
          return over;
        });
  }

  private void transfer(State state) {
    lastStoredMillis = state.of(lastStoredMillis);
    clockMillis = state.of(clockMillis);
    cohorts =
        state.list(
            cohorts, new EventTimeWindows(DataOrigin.LIVE, false, incidents), this::transferCohort);
  }

  private EventTimeWindows transferCohort(State state, EventTimeWindows value) {
    DataOrigin realm = state.of(value.realm());
    boolean recorded = state.of(value.isRecorded());
    EventTimeWindows cohort =
        state.restoring() ? new EventTimeWindows(realm, recorded, incidents) : value;
    cohort.transfer(state);
    return cohort;
  }
}
