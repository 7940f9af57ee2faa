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
 * Collects the stations' reports of their symptoms ({@link Evidence}) into 30 s event-time windows,
 * and passes each finished window to an {@link IncidentDetector}, which looks for faults that they
 * share. The watermark is the last window of the slowest station, so the result does not depend on
 * the order in which processors deliver. After a grace period of 90 s, a window is evaluated
 * without the stations that are missing.
 *
 * <p>A group holds stations of one origin (live, recorded or simulated) whose data cover the same
 * time. All milliseconds here are on the clock of {@link NetworkEngine}.
 */
final class EventTimeWindows implements State.Part {

  /** How long a window waits for stations whose processor or ingester is being replaced. */
  static final long GRACE_MILLIS = 90_000;

  /**
   * The first window waits this long after each new station, because stations start one after
   * another.
   */
  static final long STARTUP_MILLIS = 15_000;

  private static final int DAY_WINDOWS = 24 * 60 * EvidenceWindows.PER_MINUTE;

  /**
   * Limits the buffered records. Beyond it, the oldest window is evaluated with the evidence that
   * it has.
   */
  private static final int MOST_WAITING = 100_000;

  private record PendingWindow(long sinceMillis, SortedMap<String, Evidence> evidence) {}

  private final DataOrigin origin;
  private final boolean recorded;
  private final IncidentDetector detector;
  private final NavigableMap<Long, PendingWindow> waiting = new TreeMap<>();

  /** The latest window of each station that is waited for. */
  private final Map<String, Long> lastWindows = new TreeMap<>();

  /** How many of those stations are at each window. The first key is the watermark. */
  private final NavigableMap<Long, Integer> stationsByLastWindow = new TreeMap<>();

  private int waitingCount;
  private long evaluatedWindow = Long.MIN_VALUE;
  private long startupEndMillis;
  private long lastEvidenceMillis;

  EventTimeWindows(DataOrigin origin, boolean recorded, Consumer<Incident> incidents) {
    this.origin = origin;
    this.recorded = recorded;
    this.detector = new IncidentDetector(origin, incidents);
  }

  DataOrigin origin() {
    return origin;
  }

  boolean isRecorded() {
    return recorded;
  }

  long evaluatedWindow() {
    return evaluatedWindow;
  }

  boolean has(String station) {
    return lastWindows.containsKey(station);
  }

  /**
   * Whether a recording's window belongs to this group: it has not been evaluated yet, and is
   * within a day of the others.
   */
  boolean fits(long window) {
    long first = waiting.isEmpty() ? evaluatedWindow : waiting.firstKey();
    long last = waiting.isEmpty() ? evaluatedWindow : waiting.lastKey();
    return window > evaluatedWindow
        && window >= first - DAY_WINDOWS
        && window <= last + DAY_WINDOWS;
  }

  /** Returns false if the evidence came too late. */
  boolean add(String station, Evidence evidence, long nowMillis) {
    lastEvidenceMillis = nowMillis;
    if (!has(station) && evaluatedWindow == Long.MIN_VALUE) {
      startupEndMillis = nowMillis + STARTUP_MILLIS;
    }
    leave(station);
    if (evidence.window() >= evaluatedWindow) {
      setLastWindow(station, evidence.window());
    }
    if (evidence.window() <= evaluatedWindow) {
      return false;
    }
    PendingWindow window =
        waiting.computeIfAbsent(
            evidence.window(), number -> new PendingWindow(nowMillis, new TreeMap<>()));
    waitingCount += window.evidence.put(station, evidence) == null ? 1 : 0;
    return true;
  }

  void leave(String station) {
    Long window = lastWindows.remove(station);
    if (window != null) {
      stationsByLastWindow.computeIfPresent(window, (same, count) -> count == 1 ? null : count - 1);
    }
  }

  /**
   * Evaluates the windows that are complete or overdue.
   *
   * @param overdueWindow the latest live window that can be overdue, so that an ingester whose
   *     clock is ahead cannot end a window early
   */
  void advance(long nowMillis, long overdueWindow) {
    while (!waiting.isEmpty()) {
      long next = waiting.firstKey();
      PendingWindow window = waiting.firstEntry().getValue();
      boolean complete = stationsByLastWindow.isEmpty() || stationsByLastWindow.firstKey() >= next;
      boolean overdue =
          nowMillis - window.sinceMillis >= GRACE_MILLIS && (recorded || next <= overdueWindow);
      boolean startupOver = nowMillis >= startupEndMillis;
      boolean ready = startupOver ? complete || overdue : overdue && !recorded;
      if (!ready && waitingCount <= MOST_WAITING) {
        return;
      }
      waiting.remove(next);
      waitingCount -= window.evidence.size();
      evaluatedWindow = next;
      if (!complete) {
        lastWindows.values().removeIf(last -> last < next);
        stationsByLastWindow.headMap(next).clear();
      }
      detector.evaluate(next, window.evidence);
    }
  }

  /** Whether all its stations have left, or its recordings have been silent for long. */
  boolean isOver(long nowMillis) {
    return waiting.isEmpty()
        && (lastWindows.isEmpty()
            || (recorded && nowMillis - lastEvidenceMillis > 10 * GRACE_MILLIS));
  }

  /**
   * Whether the passing of time alone could finish a window. Recordings need that, since no
   * heartbeat follows the end of a file.
   */
  boolean awaitsTime(long nowMillis) {
    return recorded || nowMillis < startupEndMillis;
  }

  void finish() {
    detector.finish();
  }

  private void setLastWindow(String station, long window) {
    lastWindows.put(station, window);
    stationsByLastWindow.merge(window, 1, Integer::sum);
  }

  @Override
  public void transfer(State state) {
    detector.transfer(state);
    evaluatedWindow = state.of(evaluatedWindow);
    startupEndMillis = state.of(startupEndMillis);
    lastEvidenceMillis = state.of(lastEvidenceMillis);
    for (String station : state.list(List.copyOf(lastWindows.keySet()), "", State::of)) {
      long window = state.of(lastWindows.getOrDefault(station, 0L).longValue());
      if (state.restoring()) {
        setLastWindow(station, window);
      }
    }
    for (long number :
        state.list(
            new ArrayList<>(waiting.keySet()), 0L, (same, key) -> same.of(key.longValue()))) {
      PendingWindow window = waiting.getOrDefault(number, new PendingWindow(0, new TreeMap<>()));
      waiting.put(number, new PendingWindow(state.of(window.sinceMillis), window.evidence));
      for (String station : state.list(List.copyOf(window.evidence.keySet()), "", State::of)) {
        Evidence evidence =
            Evidence.transfer(state, window.evidence.getOrDefault(station, Evidence.BLANK));
        waitingCount += window.evidence.put(station, evidence) == null ? 1 : 0;
      }
    }
  }
}
