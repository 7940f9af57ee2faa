package io.epochwatch.process;

import io.epochwatch.qc.phase.PhaseSnapshot;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the carrier phases of a two-minute event-time window have come from all stations of
 * a {@link CoordinateGroup}, so that the window can be closed and their coordinates checked. The
 * watermark is the last window of the slowest station, so the solutions do not depend on the order
 * in which processors deliver, and equal those of {@code check}.
 *
 * <p>Two waits are added. The first window waits for stations that have yet to begin. And a station
 * that has stopped without announcing its end is given up after a grace period. Both are measured
 * on a clock that only {@link #passTime} advances, and begin again after a restart.
 */
final class PhaseWindows {
  /** Long enough for a processor to be replaced and to restore a large state. */
  static final Duration GRACE = Duration.ofMinutes(10);

  /** Longer than live stations take to connect, or a dead processor's partitions to move. */
  static final Duration STARTUP = Duration.ofSeconds(30);

  /**
   * Files are read a few at a time, so one may begin only when another has ended. While any is
   * being read, the first window therefore waits this long after the last beginning or end. That is
   * several times what a day at 1 Hz takes.
   */
  static final Duration STARTUP_WHILE_READING = Duration.ofMinutes(5);

  private static final int DAY_WINDOWS = 24 * PhaseSnapshot.WINDOWS_PER_HOUR;

  /** A station that is waited for, with its latest window and when that came. */
  private record Member(long window, long heardMillis) {}

  private final boolean recorded;
  private final Map<String, Member> members = new HashMap<>();

  /** When each open window got its first snapshot. */
  private final NavigableMap<Long, Long> openedMillis = new TreeMap<>();

  private long closedWindow;
  private long nowMillis;
  private long membersChangedMillis;

  /**
   * @param closedWindow the last window that was closed, or zero
   */
  PhaseWindows(boolean recorded, long closedWindow) {
    this.recorded = recorded;
    this.closedWindow = closedWindow;
  }

  long closedWindow() {
    return closedWindow;
  }

  boolean waitsFor(String station) {
    return members.containsKey(station);
  }

  /** Whether a recording's window belongs here: it is not closed, and within a day of the rest. */
  boolean fits(long window) {
    long first = openedMillis.isEmpty() ? closedWindow : openedMillis.firstKey();
    long last = openedMillis.isEmpty() ? closedWindow : openedMillis.lastKey();
    return window > closedWindow && window >= first - DAY_WINDOWS && window <= last + DAY_WINDOWS;
  }

  /** Notes that a window, which is not closed, has a snapshot. */
  void open(long window) {
    openedMillis.putIfAbsent(window, nowMillis);
  }

  /** Notes a station's latest window. Later windows wait for the station. */
  void heard(String station, long window) {
    if (members.put(station, new Member(window, nowMillis)) == null) {
      membersChangedMillis = nowMillis;
    }
  }

  void leave(String station) {
    if (members.remove(station) != null) {
      membersChangedMillis = nowMillis;
    }
  }

  void passTime(long millis) {
    nowMillis += millis;
  }

  /**
   * The stations that are not worth waiting for any longer. A recording may lag far behind the
   * others, as long as it goes on. A live station may hold a window open only for the grace period.
   */
  List<String> overdueStations() {
    long earliestMillis = nowMillis - GRACE.toMillis();
    Map.Entry<Long, Long> next = openedMillis.firstEntry();
    if (!recorded && (next == null || next.getValue() > earliestMillis)) {
      return List.of();
    }
    return members.entrySet().stream()
        .filter(
            member ->
                recorded
                    ? member.getValue().heardMillis <= earliestMillis
                    : member.getValue().window < next.getKey())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Closes the oldest window and returns it; or null if there is none, or it must still wait. */
  @Nullable Long closeNext() {
    if (openedMillis.isEmpty() || (closedWindow == 0 && isStarting())) {
      return null;
    }
    long next = openedMillis.firstKey();
    if (members.values().stream().anyMatch(member -> member.window < next)) {
      return null;
    }
    openedMillis.remove(next);
    closedWindow = next;
    return next;
  }

  /** Whether all stations have left, and all windows are closed. */
  boolean isEmpty() {
    return members.isEmpty() && openedMillis.isEmpty();
  }

  private boolean isStarting() {
    if (!recorded) {
      return nowMillis < STARTUP.toMillis();
    }
    Duration wait = members.isEmpty() ? STARTUP : STARTUP_WHILE_READING;
    return nowMillis - membersChangedMillis < wait.toMillis();
  }
}
