package io.epochwatch.qc.count.history;

import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The health timeline of one station in the present hour, as a list of {@link HealthInterval}s.
 * {@link HourlyAggregator} extends the last interval as time passes, and begins a new one when the
 * health changes or after time that was not watched.
 */
final class HealthIntervals implements State.Part {
  /**
   * Further intervals in an hour keep their causes but not their text, which limits the size of an
   * entry.
   */
  private static final int MAX_INTERVALS_WITH_TEXT = 20;

  private List<HealthInterval> intervals = new ArrayList<>();
  private double nowSeconds;

  boolean hasBegun() {
    return !intervals.isEmpty();
  }

  /**
   * Whether health has changed so often in this hour that a further change triggers no entry of its
   * own.
   */
  boolean changesOften() {
    return intervals.size() > MAX_INTERVALS_WITH_TEXT;
  }

  double startSeconds() {
    return intervals.get(0).fromSeconds();
  }

  double nowSeconds() {
    return nowSeconds;
  }

  /**
   * Whether the last interval has this state and these causes. It runs at every record, so it
   * allocates nothing.
   */
  boolean lastMatches(HealthState state, List<Problem> problems) {
    HealthInterval last = intervals.get(intervals.size() - 1);
    if (!last.state().equalsIgnoreCase(state.name())) {
      return false;
    }
    int distinct = 0;
    for (int i = 0; i < problems.size(); i++) {
      String cause = problems.get(i).cause().name();
      distinct +=
          distinct < last.causes().size() && last.causes().get(distinct).equalsIgnoreCase(cause)
              ? 1
              : 0;
      if (!isAmong(cause, last.causes())) {
        return false;
      }
    }
    return distinct == last.causes().size();
  }

  /** Extends the last interval to a time, unless it already reaches that far. */
  void extend(double seconds) {
    nowSeconds = Math.max(nowSeconds, seconds);
  }

  /** Begins an interval. Any time since the end of the last one was not watched. */
  void begin(double seconds, HealthState state, List<Problem> problems) {
    updateLastEnd();
    nowSeconds = hasBegun() ? Math.max(nowSeconds, seconds) : seconds;
    String text =
        changesOften()
            ? ""
            : problems.stream().map(Problem::text).collect(Collectors.joining("; "));
    intervals.add(new HealthInterval(nowSeconds, nowSeconds, state.key(), causes(problems), text));
  }

  /** Removes the time after this moment, but never goes back beyond the start of the hour. */
  void truncateAt(double seconds) {
    if (hasBegun() && seconds < nowSeconds) {
      intervals = until(Math.max(seconds, startSeconds()));
      nowSeconds = intervals.get(intervals.size() - 1).toSeconds();
    }
  }

  double watchedSeconds(double from, double to) {
    updateLastEnd();
    double sum = 0;
    for (HealthInterval interval : intervals) {
      sum += Math.max(0, interval.within(from, to).seconds());
    }
    return sum;
  }

  /**
   * Returns the intervals up to a time. One that begins just then is included with no length, to
   * show the new state.
   */
  List<HealthInterval> until(double seconds) {
    updateLastEnd();
    List<HealthInterval> earlier = new ArrayList<>();
    for (HealthInterval interval : intervals) {
      if (interval.fromSeconds() <= seconds) {
        earlier.add(interval.within(interval.fromSeconds(), seconds));
      }
    }
    return earlier;
  }

  /** Forgets what lies before a time. */
  void keepSince(double seconds) {
    updateLastEnd();
    intervals.removeIf(interval -> interval.toSeconds() < seconds);
    intervals.replaceAll(interval -> interval.within(seconds, interval.toSeconds()));
  }

  private void updateLastEnd() {
    if (hasBegun()) {
      HealthInterval last = intervals.get(intervals.size() - 1);
      intervals.set(intervals.size() - 1, last.during(last.fromSeconds(), nowSeconds));
    }
  }

  private static boolean isAmong(String name, List<String> keys) {
    boolean found = false;
    for (int i = 0; i < keys.size(); i++) {
      found |= keys.get(i).equalsIgnoreCase(name);
    }
    return found;
  }

  private static List<String> causes(List<Problem> problems) {
    return problems.stream().map(problem -> problem.cause().key()).distinct().toList();
  }

  @Override
  public void transfer(State state) {
    updateLastEnd();
    intervals = state.list(intervals, HealthInterval.NONE, HealthInterval::transfer);
    nowSeconds = state.of(nowSeconds);
  }
}
