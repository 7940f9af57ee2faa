package io.epochwatch.qc.health.position;

import io.epochwatch.qc.measure.position.PositionVerdict;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.HysteresisAlarm;

/**
 * An alarm that is raised when a station's single-point (code) positions disagree with a reference
 * position for long enough. {@link PositionShift} and {@link WrongPosition} each use one. Noisy
 * positions must disagree for longer:
 *
 * <pre>wait = 60 s × (σ / 4 m)², from 1 to 15 minutes</pre>
 */
final class PositionAlarm implements State.Part {
  private static final double SECONDS_TO_RAISE = 60;
  private static final double SECONDS_TO_CLEAR = 30;

  // Fixes that are noisier than under an open sky are biased by multipath, which lasts until the
  // satellites have moved. So the wait grows with their variance.
  private static final double OPEN_SKY_SIGMA_METERS = 4;
  private static final double LONGEST_WAIT_FACTOR = 15;

  /** An update that counts for this long needs only one more to raise the alarm. */
  static final double LONGEST_WAIT_SECONDS = LONGEST_WAIT_FACTOR * SECONDS_TO_RAISE;

  /**
   * The gap below the tolerance keeps a distance near it from raising and clearing the alarm in
   * turn.
   */
  private static final double CLEAR_SHARE = 0.7;

  private final HysteresisAlarm alarm = new HysteresisAlarm(SECONDS_TO_RAISE, SECONDS_TO_CLEAR);

  /**
   * Whether the distance is well within the tolerance, and not just because noisier fixes have
   * widened the tolerance.
   */
  private boolean isNear(PositionVerdict verdict, double limitMeters) {
    double meters = verdict.distanceMeters();
    return meters < CLEAR_SHARE * verdict.toleranceMeters()
        && (alarm.isClear() || meters < Math.max(limitMeters, CLEAR_SHARE * alarm.lastBadValue()));
  }

  /**
   * Updates the alarm with the comparison at a new fix.
   *
   * @param corroborated whether the caller's other conditions hold; if false, the position never
   *     counts as wrong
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
    // An inconclusive comparison pauses the wait, but does not restart it.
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
    return PositionVerdict.formatDistance(Math.rint(alarm.lastBadValue()));
  }

  @Override
  public void transfer(State state) {
    alarm.transfer(state);
  }
}
