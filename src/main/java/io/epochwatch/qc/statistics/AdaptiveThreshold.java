package io.epochwatch.qc.statistics;

import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.State;

/**
 * An alarm threshold that adapts to one station, for a measure that is bad when it is high, such as
 * latency or the slip rate. It learns an {@link Ewma} baseline of the measure and the measure's
 * standard deviation above that baseline, so a noisy station gets a wider threshold than a quiet
 * one.
 *
 * <pre>
 * allowance = max(floor, sigmas × upper deviation)
 * bad:  measure − baseline ≥ allowance
 * good: measure − baseline &lt; allowance / 2
 * </pre>
 *
 * <p>The floor is the limit that the operator has configured. A {@link HysteresisAlarm} turns the
 * bad and good values into an alarm.
 */
public final class AdaptiveThreshold implements State.Part {

  private final Ewma baseline;

  private final UpperDeviation deviation;
  private final HysteresisAlarm alarm;
  private final double sigmas;

  /** Creates a threshold whose baseline has a time constant of one day. */
  public AdaptiveThreshold(double sigmas, double secondsToRaise, double secondsToClear) {
    this(sigmas, secondsToRaise, secondsToClear, Ewma.DAY_SECONDS);
  }

  public AdaptiveThreshold(
      double sigmas, double secondsToRaise, double secondsToClear, double memorySeconds) {
    this.baseline = new Ewma(memorySeconds);
    this.deviation = new UpperDeviation(memorySeconds);
    this.sigmas = sigmas;
    this.alarm = new HysteresisAlarm(secondsToRaise, secondsToClear);
  }

  /** Returns the baseline, or zero before anything has been learnt. */
  public double baseline() {
    return baseline.value();
  }

  /** Returns how far the measure may exceed its baseline, which is at least {@code floor}. */
  public double allowance(double floor) {
    return Math.max(floor, sigmas * deviation.value());
  }

  public boolean hasLearnt(double seconds) {
    return baseline.hasLearnt(seconds);
  }

  /** Returns the alarm, for callers that decide by their own rule what is bad and what is good. */
  public HysteresisAlarm alarm() {
    return alarm;
  }

  /**
   * Compares one value with the threshold, updates the alarm, and then learns from the value. The
   * alarm is left alone until the baseline has warmed up.
   *
   * @param corroborated whether the caller's other conditions hold; if false, the value is never
   *     bad
   */
  public void evaluate(double measure, double floor, boolean corroborated, double seconds) {
    if (hasLearnt(Symptom.WARM_UP_SECONDS / 2)) {
      double excess = measure - baseline();
      double allowance = allowance(floor);
      alarm.update(corroborated && excess >= allowance, excess < allowance / 2, measure, seconds);
    }
    learn(measure, floor, seconds);
  }

  /**
   * Updates the baseline and the deviation, unless the alarm is raised or pending. The value is
   * clipped at {@code baseline + allowance}, so that one outlier cannot inflate the threshold.
   */
  public void learn(double measure, double floor, double seconds) {
    if (alarm.isRaised()) {
      deviation.discardLatest();
    }
    if (!alarm.isClear() || Double.isNaN(measure)) {
      return;
    }
    if (!hasLearnt(Symptom.WARM_UP_SECONDS / 2)) {
      baseline.learn(measure, seconds);
      return;
    }
    double excess = Math.min(measure - baseline(), allowance(floor));
    deviation.learn(excess, seconds);
    baseline.learn(baseline() + excess, seconds);
  }

  /** Saves or restores a threshold in whose place snapshot version 1 stored only an alarm. */
  public void transferAsAlarm(State state) {
    (state.version() >= 2 ? this : alarm).transfer(state);
  }

  /** Snapshot version 1 stored the baseline and the alarm, but no deviation. */
  @Override
  public void transfer(State state) {
    baseline.transfer(state);
    alarm.transfer(state);
    if (state.version() >= 2) {
      deviation.transfer(state);
    }
  }
}
