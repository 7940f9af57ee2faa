package io.epochwatch.qc.count.history;

import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.state.State;

/**
 * What a station failed to deliver in the present hour while it was watched.
 *
 * <p>The engine learns of a gap only when it is over, and counts all of it then, including earlier
 * hours and the time for which the monitor itself was away. Here each hour gets its own part.
 */
final class MissingDataCounts implements State.Part {
  private double missedSeconds;

  /** Watched time without epochs, which is missed once the engine has called it a gap. */
  private double suspectSeconds;

  /** Of the signals that the engine expected, those that belong to another hour or to none. */
  private double foreignSignals;

  double missedSeconds() {
    return missedSeconds;
  }

  double foreignSignals() {
    return foreignSignals;
  }

  void miss(double seconds) {
    missedSeconds += seconds;
  }

  void suspect(double seconds) {
    suspectSeconds += seconds;
  }

  /** The long steps were the start of a slower rate. */
  void acquit() {
    suspectSeconds = 0;
  }

  void gap(Gap gap, double intervalSeconds, long expectedSignals) {
    double wholeSeconds = gap.missedEpochs() * intervalSeconds;
    double ownSeconds = Math.min(suspectSeconds, wholeSeconds);
    if (wholeSeconds > 0) {
      suspectSeconds -= ownSeconds;
      missedSeconds += ownSeconds;
      foreignSignals += expectedSignals * (1 - ownSeconds / wholeSeconds);
    }
  }

  void startHour() {
    missedSeconds = 0;
    foreignSignals = 0;
  }

  @Override
  public void transfer(State state) {
    missedSeconds = state.of(missedSeconds);
    suspectSeconds = state.of(suspectSeconds);
    foreignSignals = state.of(foreignSignals);
  }
}
