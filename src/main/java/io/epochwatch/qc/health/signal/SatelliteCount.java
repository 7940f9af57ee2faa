package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;

/**
 * Counts the satellites that deliver one system or one signal, and detects when it disappears from
 * all of them at once. {@link LostTracking} keeps one for each. The count is compared with its mean
 * of the last two minutes, so a small constellation whose satellites set one by one is not
 * reported.
 */
final class SatelliteCount implements State.Part {
  private static final double RECENT_SECONDS = 120;

  /** A loss is reported only if the recent mean was at least this, which means three satellites. */
  private static final double FEWEST_TO_MISS = 2.5;

  private static final double FEWEST_TO_MISS_AFTER_A_GAP = 6;
  private static final double THRESHOLD_SIGMAS = 5;

  /** Losing this many satellites at once is always reported, however much the count fluctuates. */
  private static final double SURELY_MISSED = 8;

  private Ewma recent = new Ewma(RECENT_SECONDS);

  /** The threshold on the recent mean minus the present count. */
  private final AdaptiveThreshold shortfall = new AdaptiveThreshold(THRESHOLD_SIGMAS, 30, 10);

  /** The present count, which the owner sets before each evaluation. */
  int satellites;

  void evaluate(double seconds) {
    double many = Math.min(SURELY_MISSED, shortfall.allowance(FEWEST_TO_MISS));
    shortfall
        .alarm()
        .update(satellites == 0 && recent.value() >= many, satellites > 0, recent.value(), seconds);
    if (isClear()) {
      // Do not learn while no satellite in view sends the signal, since it would seem perfectly
      // steady.
      if (recent.value() >= 1) {
        shortfall.learn(recent.value() - satellites, FEWEST_TO_MISS, seconds);
      }
      recent.learn(satellites, seconds);
    }
  }

  boolean isLost() {
    return shortfall.alarm().isRaised();
  }

  /** Whether no loss is reported or pending. */
  boolean isClear() {
    return shortfall.alarm().isClear();
  }

  /** The number of satellites just before the loss. */
  long lostSatellites() {
    return Math.round(shortfall.alarm().lastBadValue());
  }

  /** Forgets a small recent count after a long gap, in which those few satellites may have set. */
  void forgetIfThin() {
    if (!isLost() && recent.value() < FEWEST_TO_MISS_AFTER_A_GAP) {
      recent = new Ewma(RECENT_SECONDS);
    }
  }

  @Override
  public void transfer(State state) {
    recent.transfer(state);
    shortfall.transferAsAlarm(state);
    if (state.version() >= 2) {
      satellites = state.of(satellites);
    }
  }
}
