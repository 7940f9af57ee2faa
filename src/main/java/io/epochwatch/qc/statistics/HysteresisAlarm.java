package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/**
 * A flag with hysteresis. It rises when the evidence has been bad for a while, and falls when it
 * has been good for a while; evidence in between keeps it as it is. One look never moves it. A
 * fault that keeps coming back is held for longer each time, so that it is told once.
 */
public final class HysteresisAlarm implements State.Part {
  private static final double RELAPSE_SECONDS = 300;

  private final double secondsToRaise;
  private final double secondsToClear;
  private boolean raised;
  private double pendingSeconds;
  private double lastBadValue;
  private double holdSeconds;
  private double clearSeconds = RELAPSE_SECONDS;

  public HysteresisAlarm(double secondsToRaise, double secondsToClear) {
    this.secondsToRaise = secondsToRaise;
    this.secondsToClear = secondsToClear;
  }

  /** Takes a measure that is bad from {@code badFrom} upwards, and good below {@code goodBelow}. */
  public void update(double measure, double badFrom, double goodBelow, double seconds) {
    update(measure >= badFrom, measure < goodBelow, measure, seconds);
  }

  public void update(boolean bad, boolean good, double measure, double seconds) {
    if (bad) {
      lastBadValue = measure;
    }
    clearSeconds = raised ? 0 : Math.min(RELAPSE_SECONDS, clearSeconds + seconds);
    if (!(raised ? good : bad)) {
      pendingSeconds = 0;
    } else if (pendingSeconds > 0
        && pendingSeconds + seconds >= (raised ? holdSeconds : secondsToRaise)) {
      if (!raised) {
        holdSeconds =
            clearSeconds < RELAPSE_SECONDS
                ? Math.min(RELAPSE_SECONDS, 3 * holdSeconds)
                : secondsToClear;
      }
      raised = !raised;
      pendingSeconds = 0;
    } else {
      pendingSeconds += seconds;
    }
  }

  public boolean isRaised() {
    return raised;
  }

  /** Neither raised nor about to be: only then is the station's behaviour learnt as normal. */
  public boolean isClear() {
    return !raised && pendingSeconds == 0;
  }

  /** The latest bad measure. */
  public double lastBadValue() {
    return lastBadValue;
  }

  @Override
  public void transfer(State state) {
    raised = state.of(raised);
    pendingSeconds = state.of(pendingSeconds);
    lastBadValue = state.of(lastBadValue);
    holdSeconds = state.of(holdSeconds);
    clearSeconds = state.of(clearSeconds);
  }
}
