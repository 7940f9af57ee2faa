package io.epochwatch.qc.health.position;

import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;

/** An alarm on a position that the fixes have contradicted for long enough. */
final class PositionAlarm implements State.Part {
  private static final double SECONDS_TO_RAISE = 60;
  private static final double SECONDS_TO_CLEAR = 30;

  // Fixes that are noisier than under an open sky err by reflections, which last until the
  // satellites have moved on. The wait grows with their variance, to a quarter of an hour.
  private static final double OPEN_SKY_SIGMA_METERS = 4;
  private static final double LONGEST_WAIT_FACTOR = 15;

  private static final double CLEAR_SHARE = 0.7;

  private final HysteresisAlarm alarm = new HysteresisAlarm(SECONDS_TO_RAISE, SECONDS_TO_CLEAR);

  /** Whether it is well within the tolerance, and not merely because the fixes have got worse. */
  private boolean isNear(PositionVerdict verdict, double limitMeters) {
    double meters = verdict.distanceMeters();
    return meters < CLEAR_SHARE * verdict.toleranceMeters()
        && (alarm.isClear() || meters < Math.max(limitMeters, CLEAR_SHARE * alarm.lastBadValue()));
  }

  /**
   * Takes the verdict at a new fix.
   *
   * @param corroborated whether all else allows a wrong verdict to count
   */
  void update(
      PositionVerdict verdict,
      boolean corroborated,
      double sigmaMeters,
      double limitMeters,
      double seconds) {
    double noise = sigmaMeters / OPEN_SKY_SIGMA_METERS;
    double wait = noise > 1 && !alarm.isRaised() ? Math.min(LONGEST_WAIT_FACTOR, noise * noise) : 1;
    boolean wrong = corroborated && verdict.isWrong();
    boolean near = isNear(verdict, limitMeters);
    // Fixes that have got too noisy to tell do not begin the wait anew.
    if (wrong || near || !corroborated || alarm.isRaised()) {
      alarm.update(wrong, near, verdict.distanceMeters(), seconds / wait);
    }
  }

  boolean isRaised() {
    return alarm.isRaised();
  }

  boolean isClear() {
    return alarm.isClear();
  }

  String distance() {
    return PositionVerdict.words(Math.rint(alarm.lastBadValue()));
  }

  @Override
  public void transfer(State state) {
    alarm.transfer(state);
  }
}
