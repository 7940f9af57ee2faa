package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;

/**
 * How many satellites deliver a system or a signal, and whether it has gone from all at once.
 * Satellites set one by one, so a thin constellation that leaves the sky is no loss.
 */
final class SatelliteCount implements State.Part {
  private static final double RECENT_SECONDS = 120;
  private static final double FEWEST_TO_MISS = 2.5;
  private static final double FEWEST_TO_MISS_AFTER_A_GAP = 6;
  private static final double THRESHOLD_SIGMAS = 5;

  /** However much the number flickers, this many do not go together by chance. */
  private static final double SURELY_MISSED = 8;

  private Ewma recent = new Ewma(RECENT_SECONDS);

  /** Of the number by which the satellites fall short of the recent ones. */
  private final AdaptiveThreshold shortfall = new AdaptiveThreshold(THRESHOLD_SIGMAS, 30, 10);

  /** Counted anew at each look. */
  int satellites;

  void evaluate(double seconds) {
    double many = Math.min(SURELY_MISSED, shortfall.allowance(FEWEST_TO_MISS));
    shortfall
        .alarm()
        .update(satellites == 0 && recent.value() >= many, satellites > 0, recent.value(), seconds);
    if (isClear()) {
      // A signal that is out of the sky for hours says nothing of how steady it is.
      if (recent.value() >= 1) {
        shortfall.learn(recent.value() - satellites, FEWEST_TO_MISS, seconds);
      }
      recent.learn(satellites, seconds);
    }
  }

  boolean isLost() {
    return shortfall.alarm().isRaised();
  }

  /** Neither lost nor about to be. */
  boolean isClear() {
    return shortfall.alarm().isClear();
  }

  /** The number of satellites just before the loss. */
  long lostSatellites() {
    return Math.round(shortfall.alarm().lastBadValue());
  }

  /** After a long gap the sky has changed, and only a large number can still be missed. */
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
