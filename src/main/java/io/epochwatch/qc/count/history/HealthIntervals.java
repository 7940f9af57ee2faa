package io.epochwatch.qc.count.history;

import io.epochwatch.qc.event.HealthState;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The stretches since the present hour began. The last of them grows with the clock. */
final class HealthIntervals implements State.Part {
  /** After so many in an hour, a stretch keeps its causes and loses its words. */
  private static final int STRETCHES_IN_FULL = 20;

  private List<HealthInterval> stretches = new ArrayList<>();
  private double nowSeconds;

  boolean hasBegun() {
    return !stretches.isEmpty();
  }

  /** Whether the station has changed so often that its changes are no news. */
  boolean isRestless() {
    return stretches.size() > STRETCHES_IN_FULL;
  }

  double startSeconds() {
    return stretches.get(0).fromSeconds();
  }

  double nowSeconds() {
    return nowSeconds;
  }

  /**
   * Whether the last stretch has this verdict. It is asked at every record, so it allocates
   * nothing.
   */
  boolean shows(HealthState state, List<Problem> problems) {
    HealthInterval last = stretches.get(stretches.size() - 1);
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

  /** Lets the last stretch reach a time, unless it already does. */
  void extend(double seconds) {
    nowSeconds = Math.max(nowSeconds, seconds);
  }

  /** Starts a stretch. The time since the last one ended, if any, was not watched. */
  void begin(double seconds, HealthState state, List<Problem> problems) {
    settle();
    nowSeconds = hasBegun() ? Math.max(nowSeconds, seconds) : seconds;
    String text =
        isRestless() ? "" : problems.stream().map(Problem::text).collect(Collectors.joining("; "));
    stretches.add(new HealthInterval(nowSeconds, nowSeconds, state.key(), causes(problems), text));
  }

  /** Takes back the time since then, as far as it lies in this hour. */
  void retract(double seconds) {
    if (hasBegun() && seconds < nowSeconds) {
      stretches = until(Math.max(seconds, startSeconds()));
      nowSeconds = stretches.get(stretches.size() - 1).toSeconds();
    }
  }

  double watchedSeconds(double from, double to) {
    settle();
    double sum = 0;
    for (HealthInterval stretch : stretches) {
      sum += Math.max(0, stretch.within(from, to).seconds());
    }
    return sum;
  }

  /** The stretches up to a time. One that begins just then tells how the station stands since. */
  List<HealthInterval> until(double seconds) {
    settle();
    List<HealthInterval> earlier = new ArrayList<>();
    for (HealthInterval stretch : stretches) {
      if (stretch.fromSeconds() <= seconds) {
        earlier.add(stretch.within(stretch.fromSeconds(), seconds));
      }
    }
    return earlier;
  }

  /** Forgets what lies before a time. */
  void keepSince(double seconds) {
    settle();
    stretches.removeIf(stretch -> stretch.toSeconds() < seconds);
    stretches.replaceAll(stretch -> stretch.within(seconds, stretch.toSeconds()));
  }

  private void settle() {
    if (hasBegun()) {
      HealthInterval last = stretches.get(stretches.size() - 1);
      stretches.set(stretches.size() - 1, last.during(last.fromSeconds(), nowSeconds));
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
    settle();
    stretches = state.list(stretches, HealthInterval.NONE, HealthInterval::transfer);
    nowSeconds = state.of(nowSeconds);
  }
}
