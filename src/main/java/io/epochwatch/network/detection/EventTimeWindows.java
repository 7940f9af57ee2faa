package io.epochwatch.network.detection;

import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Stations of one realm whose data are of the same time. It gathers their evidence, and has a round
 * judged once every station that keeps step has spoken for it. So the order in which evidence comes
 * from several processors changes nothing. All times here are on the engine's clock.
 */
final class EventTimeWindows implements State.Part {
  /** How long a round waits for stations whose processor or ingester is being replaced. */
  static final long PATIENCE_MILLIS = 90_000;

  /** Stations start one after another, and the first must not run ahead of the others. */
  static final long GATHERING_MILLIS = 15_000;

  private static final int DAY_ROUNDS = 24 * 60 * EvidenceWindows.PER_MINUTE;

  /** Bounds the memory. Beyond it, the oldest round is judged with those who have spoken. */
  private static final int MOST_WAITING = 100_000;

  private record Waiting(long sinceMillis, SortedMap<String, Evidence> evidence) {}

  private final DataOrigin realm;
  private final boolean recorded;
  private final IncidentDetector inquiry;
  private final NavigableMap<Long, Waiting> waiting = new TreeMap<>();

  /** The last round of each station that keeps step, and how many stations stand at each round. */
  private final Map<String, Long> lastRounds = new TreeMap<>();

  private final NavigableMap<Long, Integer> standing = new TreeMap<>();
  private int waitingCount;
  private long judgedRound = Long.MIN_VALUE;
  private long gatheredMillis;
  private long heardMillis;

  EventTimeWindows(DataOrigin realm, boolean recorded, Consumer<Incident> incidents) {
    this.realm = realm;
    this.recorded = recorded;
    this.inquiry = new IncidentDetector(realm, incidents);
  }

  DataOrigin realm() {
    return realm;
  }

  boolean isRecorded() {
    return recorded;
  }

  long judgedRound() {
    return judgedRound;
  }

  boolean has(String station) {
    return lastRounds.containsKey(station);
  }

  /** Whether a recording's round is still to be judged here, and of about the same day. */
  boolean fits(long round) {
    long first = waiting.isEmpty() ? judgedRound : waiting.firstKey();
    long last = waiting.isEmpty() ? judgedRound : waiting.lastKey();
    return round > judgedRound && round >= first - DAY_ROUNDS && round <= last + DAY_ROUNDS;
  }

  /** Returns false if the evidence came too late. */
  boolean add(String station, Evidence evidence, long nowMillis) {
    heardMillis = nowMillis;
    if (!has(station) && judgedRound == Long.MIN_VALUE) {
      gatheredMillis = nowMillis + GATHERING_MILLIS;
    }
    leave(station);
    if (evidence.round() >= judgedRound) {
      stand(station, evidence.round());
    }
    if (evidence.round() <= judgedRound) {
      return false;
    }
    Waiting round =
        waiting.computeIfAbsent(
            evidence.round(), number -> new Waiting(nowMillis, new TreeMap<>()));
    waitingCount += round.evidence.put(station, evidence) == null ? 1 : 0;
    return true;
  }

  void leave(String station) {
    Long round = lastRounds.remove(station);
    if (round != null) {
      standing.computeIfPresent(round, (same, count) -> count == 1 ? null : count - 1);
    }
  }

  /**
   * Judges the rounds that are complete or overdue.
   *
   * @param overdueRound the latest that can be overdue; a clock that is ahead must not hurry a
   *     round
   */
  void advance(long nowMillis, long overdueRound) {
    while (!waiting.isEmpty()) {
      long next = waiting.firstKey();
      Waiting round = waiting.firstEntry().getValue();
      boolean complete = standing.isEmpty() || standing.firstKey() >= next;
      boolean overdue =
          nowMillis - round.sinceMillis >= PATIENCE_MILLIS && (recorded || next <= overdueRound);
      boolean gathered = nowMillis >= gatheredMillis;
      boolean ready = gathered ? complete || overdue : overdue && !recorded;
      if (!ready && waitingCount <= MOST_WAITING) {
        return;
      }
      waiting.remove(next);
      waitingCount -= round.evidence.size();
      judgedRound = next;
      if (!complete) {
        lastRounds.values().removeIf(last -> last < next);
        standing.headMap(next).clear();
      }
      inquiry.judge(next, round.evidence);
    }
  }

  /** Whether all its stations have left, or its recordings have been silent for long. */
  boolean isOver(long nowMillis) {
    return waiting.isEmpty()
        && (lastRounds.isEmpty() || (recorded && nowMillis - heardMillis > 10 * PATIENCE_MILLIS));
  }

  /** Whether it may wait for time alone. No heartbeat follows the end of a file. */
  boolean awaitsTime(long nowMillis) {
    return recorded || nowMillis < gatheredMillis;
  }

  void finish() {
    inquiry.finish();
  }

  private void stand(String station, long round) {
    lastRounds.put(station, round);
    standing.merge(round, 1, Integer::sum);
  }

  @Override
  public void transfer(State state) {
    inquiry.transfer(state);
    judgedRound = state.of(judgedRound);
    gatheredMillis = state.of(gatheredMillis);
    heardMillis = state.of(heardMillis);
    for (String station : state.list(List.copyOf(lastRounds.keySet()), "", State::of)) {
      long round = state.of(lastRounds.getOrDefault(station, 0L).longValue());
      if (state.restoring()) {
        stand(station, round);
      }
    }
    for (long number :
        state.list(
            new ArrayList<>(waiting.keySet()), 0L, (same, key) -> same.of(key.longValue()))) {
      Waiting round = waiting.getOrDefault(number, new Waiting(0, new TreeMap<>()));
      waiting.put(number, new Waiting(state.of(round.sinceMillis), round.evidence));
      for (String station : state.list(List.copyOf(round.evidence.keySet()), "", State::of)) {
        Evidence evidence =
            Evidence.transfer(state, round.evidence.getOrDefault(station, Evidence.BLANK));
        waitingCount += round.evidence.put(station, evidence) == null ? 1 : 0;
      }
    }
  }
}
