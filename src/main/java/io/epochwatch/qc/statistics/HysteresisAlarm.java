package io.epochwatch.qc.statistics;

import io.epochwatch.qc.state.State;

/**
 * An on/off alarm with hysteresis, which keeps a noisy measure from flapping. It is raised after
 * the measure has been bad for {@code secondsToRaise}, and cleared after it has been good for
 * {@code secondsToClear}. A value that is neither bad nor good keeps the state, and a change always
 * takes at least two updates in a row.
 *
 * <p>If the alarm is raised again within five minutes of clearing, it takes three times as long to
 * clear as before, up to five minutes. An intermittent fault is therefore reported once.
 */
public final class HysteresisAlarm implements State.Part {
  private static final double RELAPSE_SECONDS = 300;

  // Floats hold these whole numbers exactly, and a station has about a hundred alarms.
  private final float secondsToRaise;
  private final float secondsToClear;
  private boolean raised;

  /** How long the measure has disagreed with the present state without a break. */
  private double pendingSeconds;

  private double lastBadValue;

  /** How long the measure must be good to clear the alarm this time. */
  private double holdSeconds;

  /** The time since the alarm last cleared, up to {@code RELAPSE_SECONDS}. */
  private double clearSeconds = RELAPSE_SECONDS;

  public HysteresisAlarm(double secondsToRaise, double secondsToClear) {
    this.secondsToRaise = (float) secondsToRaise;
    this.secondsToClear = (float) secondsToClear;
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

  /** Whether the alarm is neither raised nor pending. Baselines are learnt only in this state. */
  public boolean isClear() {
    return !raised && pendingSeconds == 0;
  }

  /** Returns the latest bad value, which the text of a problem quotes. */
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
