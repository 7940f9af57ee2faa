package io.epochwatch.qc.count.history;

import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.state.State;

/**
 * Counts the time in the present hour for which a watched station delivered no epochs, for {@link
 * HourlyAggregator}.
 *
 * <p>The engine detects a gap only when it ends, and then counts all of it at once. That may
 * include earlier hours, and time in which the monitor was not running. This class works out the
 * part that belongs to the present hour.
 */
final class MissingDataCounts implements State.Part {
  private double missedSeconds;

  /**
   * Watched time without epochs that may be a gap or a slower rate. It is missed once the engine
   * confirms a gap.
   */
  private double suspectedSeconds;

  /**
   * The expected signals that the engine counted in this hour, but that were due in another hour or
   * in unwatched time.
   */
  private double signalsOfOtherHours;

  double missedSeconds() {
    return missedSeconds;
  }

  double signalsOfOtherHours() {
    return signalsOfOtherHours;
  }

  void addMissed(double seconds) {
    missedSeconds += seconds;
  }

  void addSuspected(double seconds) {
    suspectedSeconds += seconds;
  }

  /** Forgets the suspected gap, because the long steps turned out to be a new, slower interval. */
  void clearSuspected() {
    suspectedSeconds = 0;
  }

  void gap(Gap gap, double intervalSeconds, long expectedSignals) {
    double wholeSeconds = gap.missedEpochs() * intervalSeconds;
    double ownSeconds = Math.min(suspectedSeconds, wholeSeconds);
    if (wholeSeconds > 0) {
      suspectedSeconds -= ownSeconds;
      missedSeconds += ownSeconds;
      signalsOfOtherHours += expectedSignals * (1 - ownSeconds / wholeSeconds);
    }
  }

  void startHour() {
    missedSeconds = 0;
    signalsOfOtherHours = 0;
  }

  @Override
  public void transfer(State state) {
    missedSeconds = state.of(missedSeconds);
    suspectedSeconds = state.of(suspectedSeconds);
    signalsOfOtherHours = state.of(signalsOfOtherHours);
  }
}
