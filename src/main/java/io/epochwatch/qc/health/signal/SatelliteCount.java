package io.epochwatch.qc.health.signal;

import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;

/**
 * Counts the satellites that deliver one system or one signal, and detects when it disappears from
 * all of them. {@link LostTracking} keeps one for each. A small constellation must have had three
 * satellites in the last two minutes, since its satellites may set one by one. A large one is also
 * missed when it has dwindled slowly.
 */
final class SatelliteCount implements State.Part {

  /**
   * Longer than a lost signal takes to raise the alarm, and shorter than the time in which several
   * satellites set.
   */
  private static final double RECENT_SECONDS = 120;

  /** A loss is reported only if the recent mean was at least this, which means three satellites. */
  private static final double FEWEST_TO_MISS = 2.5;

  /** Fewer satellites may all have set during a long gap. */
  private static final double FEWEST_TO_MISS_AFTER_A_GAP = 6;

  /**
   * A signal that was seen only briefly is not missed, such as one of another receiver that a
   * caster has served by mistake. This is more than one epoch at 30 s.
   */
  private static final double SECONDS_TO_KNOW = 35;

  private static final double THRESHOLD_SIGMAS = 5;

  /** Losing this many satellites at once is always reported, however much the count fluctuates. */
  private static final double SURELY_MISSED = 8;

  /** A constellation with this many satellites in view on average never leaves the sky. */
  private static final double ALWAYS_IN_VIEW = 7;

  private Ewma recent = new Ewma(RECENT_SECONDS);
  private final Ewma usual = new Ewma();

  /** The threshold on the recent mean minus the present count. */
  private final AdaptiveThreshold shortfall = new AdaptiveThreshold(THRESHOLD_SIGMAS, 30, 10);

  /** The present count, which the owner sets before each evaluation. */
  int satellites;

  void evaluate(double seconds) {
    double many = Math.min(SURELY_MISSED, shortfall.allowance(FEWEST_TO_MISS));
    boolean sudden = recent.value() >= many;
    boolean missed =
        recent.hasLearnt(SECONDS_TO_KNOW)
            && (sudden || usual.value() >= Math.max(ALWAYS_IN_VIEW, 2 * many));
    double before = sudden ? recent.value() : usual.value();
    shortfall.alarm().update(satellites == 0 && missed, satellites > 0, before, seconds);
    if (isClear()) {
      // Do not learn while no satellite in view sends the signal, since it would seem perfectly
      // steady.
      if (recent.value() >= 1) {
        shortfall.learn(recent.value() - satellites, FEWEST_TO_MISS, seconds);
      }
      recent.learn(satellites, seconds);
      usual.learn(satellites, seconds);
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
    if (state.version() >= 3) {
      usual.transfer(state);
    }
  }
}
