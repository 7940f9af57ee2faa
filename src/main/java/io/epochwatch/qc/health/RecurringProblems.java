package io.epochwatch.qc.health;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.event.Problem;
import io.epochwatch.qc.state.State;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Notices a problem that keeps coming back, such as a jammer that transmits for two minutes in each
 * hour. Each episode remains a health event, but its text counts the episodes, and the problem is
 * listed as recurring between them too. Its alert then keeps firing, so people are told only once.
 */
final class RecurringProblems implements State.Part {

  /** Two episodes are often the start and the end of one job on the site. */
  private static final int FEWEST_EPISODES = 3;

  /** Episodes within a shorter time are one unsteady fault, which may well be over. */
  private static final double SHORTEST_SERIES_SECONDS = 1800;

  /** A series ends after this long, so that an hourly fault may skip a turn or two. */
  private static final double LONGEST_PAUSE_SECONDS = 3 * 3600;

  /**
   * The episodes of one cause and subject.
   *
   * @param problem the problem as it was last seen
   * @param lastStart when the latest episode began
   */
  private record Series(
      Problem problem, int episodes, GpsTime firstStart, GpsTime lastStart, GpsTime lastSeen) {

    static Series of(Problem problem, GpsTime time) {
      return new Series(problem, 1, time, time, time);
    }

    Series seen(Problem now, GpsTime time, boolean again) {
      return new Series(
          now, episodes + (again ? 1 : 0), firstStart, again ? time : lastStart, time);
    }

    boolean recurs() {
      return episodes >= FEWEST_EPISODES
          && lastStart.secondsSince(firstStart) >= SHORTEST_SERIES_SECONDS;
    }

    Problem described() {
      if (!recurs()) {
        return problem;
      }
      String span = Text.duration(60 * Math.rint(lastStart.secondsSince(firstStart) / 60));
      String text = problem.text() + ". It keeps recurring: " + episodes + " times in " + span;
      return new Problem(problem.cause(), problem.subject(), text, problem.azimuthDegrees());
    }

    static Series transfer(State state, Series value) {
      return new Series(
          Problem.transfer(state, value.problem),
          state.of(value.episodes),
          state.of(value.firstStart),
          state.of(value.lastStart),
          state.of(value.lastSeen));
    }
  }

  private List<Series> all = new ArrayList<>();

  /** The time of the last update. A problem that was seen then is still in the same episode. */
  private GpsTime updated = new GpsTime(0);

  /**
   * Takes the station's present problems, and returns them with the count in the text of those that
   * recur. It is not called while the station is down, so an outage does not split an episode.
   */
  List<Problem> update(List<Problem> present, GpsTime time) {
    all.removeIf(series -> Math.abs(time.secondsSince(series.lastSeen)) > LONGEST_PAUSE_SECONDS);
    List<Problem> described = new ArrayList<>();
    for (Problem problem : present) {
      described.add(note(problem, time).described());
    }
    updated = time;
    return described;
  }

  private Series note(Problem problem, GpsTime time) {
    for (int index = 0; index < all.size(); index++) {
      Series series = all.get(index);
      if (series.problem.isSameAs(problem)) {
        all.set(index, series.seen(problem, time, series.lastSeen.isBefore(updated)));
        return all.get(index);
      }
    }
    Series first = Series.of(problem, time);
    all.add(first);
    return first;
  }

  /** Returns the problems that recur, whether or not they are present now. */
  List<Problem> recurring() {
    return all.stream().filter(Series::recurs).map(Series::described).toList();
  }

  @Override
  public void transfer(State state) {
    Series blank = Series.of(new Problem(Cause.STREAM_DOWN, "", ""), new GpsTime(0));
    all = new ArrayList<>(state.list(all, blank, Series::transfer));
    updated = state.of(updated);
  }
}
