package io.epochwatch.qc.statistics;

import io.epochwatch.qc.health.symptom.Symptom;
import io.epochwatch.qc.state.State;

/**
 * A measure that is bad when it is high, judged against the station's own behaviour. The gauge
 * learns the measure's normal and how far it scatters above that. Its alarm rises when the measure
 * stays above the normal by more than the allowance, and falls when it is back within half of it.
 * The allowance is a multiple of the scatter, and never less than the operator's limit.
 */
public final class AdaptiveThreshold implements State.Part {
  private final Ewma baseline;
  private final UpperDeviation deviation;
  private final HysteresisAlarm alarm;
  private final double sigmas;

  /** Remembers for a day. */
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

  /** Zero before anything is learnt. */
  public double baseline() {
    return baseline.value();
  }

  /** By how much the measure may exceed its normal. */
  public double allowance(double floor) {
    return Math.max(floor, sigmas * deviation.value());
  }

  public boolean hasLearnt(double seconds) {
    return baseline.hasLearnt(seconds);
  }

  /** For a symptom that has its own conditions of what is bad and what is good. */
  public HysteresisAlarm alarm() {
    return alarm;
  }

  /**
   * Weighs one look, once the normal is known, and learns from it.
   *
   * @param corroborated whether the symptom's other conditions hold; if not, nothing is bad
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
   * Learns nothing while the alarm stands or is about to. A value counts for no more than the
   * allowance, so that one wild look cannot blind the gauge.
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

  /** For a symptom of which version 1 stored an alarm alone. */
  public void transferAsAlarm(State state) {
    (state.version() >= 2 ? this : alarm).transfer(state);
  }

  /** Version 1 had no scatter: a normal followed by an alarm reads as a gauge. */
  @Override
  public void transfer(State state) {
    baseline.transfer(state);
    alarm.transfer(state);
    if (state.version() >= 2) {
      deviation.transfer(state);
    }
  }
}
