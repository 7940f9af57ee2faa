package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Learns a station's interval and finds its gaps.
 *
 * <p>A long step is a gap or the start of a slower rate, and only the steps after it can tell. So a
 * step that could be either waits until the next one that differs, which is nearly always the very
 * next.
 */
public final class IntervalEstimator implements State.Part {
  private static final double LONGEST_INTERVAL_SECONDS = 3600;

  /** Once the interval is known, a longer step than this is a gap at once. */
  private static final double LONGEST_NEW_INTERVAL_SECONDS = 300;

  private static final double LONG_STEP_INTERVALS = 1.5;
  private static final int STEPS_TO_START = 2;
  private static final int STEPS_TO_SPEED_UP = 3;

  /** High, because a lossy link drops every other epoch several times in a row now and then. */
  private static final int STEPS_TO_SLOW_DOWN = 8;

  private record Step(GpsTime end, double seconds) {}

  private double intervalSeconds = Double.NaN;
  private List<Step> waiting = new ArrayList<>();
  private double repeatedSeconds;
  private int repeats;

  /** NaN until it is known. */
  public double intervalSeconds() {
    return intervalSeconds;
  }

  /** Whether a step of this length leaves out an epoch at the present interval. */
  public boolean isLong(double seconds) {
    return isLong(seconds, intervalSeconds);
  }

  /** The same at any interval; false if either is NaN. */
  public static boolean isLong(double seconds, double intervalSeconds) {
    return seconds > LONG_STEP_INTERVALS * intervalSeconds;
  }

  /**
   * The same for the step just taken. Until the interval is known, the steps before stand for it.
   */
  public boolean interrupts(double seconds) {
    if (!Double.isNaN(intervalSeconds)) {
      return isLong(seconds);
    }
    return waiting.stream().anyMatch(step -> isLong(seconds, step.seconds()));
  }

  /** Takes the step that ends at an epoch, and reports the gaps that are now certain. */
  public void step(GpsTime end, double seconds, Consumer<Gap> gaps) {
    double nominal = nominal(seconds);
    repeats = nominal == repeatedSeconds ? repeats + 1 : 1;
    repeatedSeconds = nominal;
    Step step = new Step(end, seconds);
    if (Double.isNaN(intervalSeconds)) {
      waiting.add(step);
      if (repeats >= STEPS_TO_START || waiting.size() >= STEPS_TO_SLOW_DOWN) {
        settle(gaps);
      }
    } else if (isLong(seconds) && seconds <= LONGEST_NEW_INTERVAL_SECONDS) {
      hold(step, gaps);
    } else {
      waiting.add(step);
      settle(gaps);
      if (repeats >= STEPS_TO_SPEED_UP && seconds <= LONGEST_NEW_INTERVAL_SECONDS) {
        intervalSeconds = nominal;
      }
    }
  }

  /** Judges the waiting steps by what is known now; for when no further epoch is in sight. */
  public void settle(Consumer<Gap> gaps) {
    if (Double.isNaN(intervalSeconds) && !waiting.isEmpty()) {
      double shortest = LONGEST_INTERVAL_SECONDS;
      for (Step step : waiting) {
        shortest = Math.min(shortest, nominal(step.seconds()));
      }
      intervalSeconds = shortest;
    }
    for (Step step : waiting) {
      if (isLong(step.seconds())) {
        long missed = Math.max(1, Math.round(step.seconds() / intervalSeconds) - 1);
        gaps.accept(new Gap(step.end(), step.seconds(), missed));
      }
    }
    waiting.clear();
  }

  /** A slower rate begins with one step of any length up to its own, then equal ones. */
  private void hold(Step step, Consumer<Gap> gaps) {
    boolean followsLeadIn = waiting.size() == 1 && waiting.get(0).seconds() < step.seconds();
    if (repeats == 1 && !followsLeadIn) {
      settle(gaps);
    }
    waiting.add(step);
    if (repeats >= STEPS_TO_SLOW_DOWN) {
      intervalSeconds = repeatedSeconds;
      waiting.clear();
    }
  }

  /** A step without the milliseconds by which an unsteered clock moves the time tags. */
  private static double nominal(double seconds) {
    double perSecond = seconds < 0.04 ? 200 : seconds < 0.6 ? 20 : seconds < 2.6 ? 10 : 1;
    return Math.max(1, Math.rint(seconds * perSecond)) / perSecond;
  }

  @Override
  public void transfer(State state) {
    intervalSeconds = state.of(intervalSeconds);
    waiting =
        state.list(
            waiting,
            new Step(new GpsTime(0), 0),
            (steps, step) -> new Step(steps.of(step.end()), steps.of(step.seconds())));
    repeatedSeconds = state.of(repeatedSeconds);
    repeats = state.of(repeats);
  }
}
