package io.epochwatch.qc.health;

import io.epochwatch.qc.state.State;

/**
 * A flag with hysteresis. It rises when the evidence has been bad for a while, and falls when it
 * has been good for a while; evidence in between keeps it as it is. One look never moves it.
 */
final class Alarm implements State.Part {
  private final double secondsToRaise;
  private final double secondsToClear;
  private boolean raised;
  private double contrarySeconds;
  private double evidence;

  Alarm(double secondsToRaise, double secondsToClear) {
    this.secondsToRaise = secondsToRaise;
    this.secondsToClear = secondsToClear;
  }

  /** Takes a measure that is bad from {@code badFrom} upwards, and good below {@code goodBelow}. */
  void update(double measure, double badFrom, double goodBelow, double seconds) {
    update(measure >= badFrom, measure < goodBelow, measure, seconds);
  }

  void update(boolean bad, boolean good, double measure, double seconds) {
    if (bad) {
      evidence = measure;
    }
    if (!(raised ? good : bad)) {
      contrarySeconds = 0;
    } else if (contrarySeconds > 0
        && contrarySeconds + seconds >= (raised ? secondsToClear : secondsToRaise)) {
      raised = !raised;
      contrarySeconds = 0;
    } else {
      contrarySeconds += seconds;
    }
  }

  boolean isRaised() {
    return raised;
  }

  /** Neither raised nor about to be: only then is the station's behaviour learnt as normal. */
  boolean isCalm() {
    return !raised && contrarySeconds == 0;
  }

  /** The latest bad measure. */
  double evidence() {
    return evidence;
  }

  @Override
  public void transfer(State state) {
    raised = state.of(raised);
    contrarySeconds = state.of(contrarySeconds);
    evidence = state.of(evidence);
  }
}
