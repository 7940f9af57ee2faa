package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Estimates a station's sampling interval from its time tags, and reports the gaps in its data.
 *
 * <p>A long step between two epochs is either a gap or the start of a slower rate, and only the
 * following steps can tell which. So such a step is held back until a step of another length
 * arrives, which is nearly always the next one.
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
   * Whether the step just taken left out an epoch. While the interval is unknown, it is compared
   * with the earlier steps.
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

  /**
   * Reports the steps that were held back as gaps, if they are. Call this when no further epoch is
   * due.
   */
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

  /**
   * Holds back a long step. A slower rate begins with one step of any length up to the new
   * interval, followed by equal steps.
   */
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

  /** Rounds a step to remove the milliseconds by which an unsteered clock shifts the time tags. */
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
