package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.event.ClockJump;

/**
 * A reset of the receiver's clock, as the whole milliseconds by which the codes, the phases and the
 * time tag jumped at one epoch. Receivers differ in which of the three they change.
 */
public record ClockStep(int codeMilliseconds, int phaseMilliseconds, int tagMilliseconds) {
  public static final ClockStep NONE = new ClockStep(0, 0, 0);

  /** The size of the reset: that in the code, else in the phase, else in the tag. */
  public int milliseconds() {
    if (codeMilliseconds != 0) {
      return codeMilliseconds;
    }
    return phaseMilliseconds != 0 ? phaseMilliseconds : tagMilliseconds;
  }

  public ClockStep plus(ClockStep other) {
    return new ClockStep(
        codeMilliseconds + other.codeMilliseconds,
        phaseMilliseconds + other.phaseMilliseconds,
        tagMilliseconds + other.tagMilliseconds);
  }

  public boolean isJump() {
    return milliseconds() != 0;
  }

  public ClockJump toFinding(GpsTime time) {
    return new ClockJump(
        time, milliseconds(), codeMilliseconds != 0, phaseMilliseconds != 0, tagMilliseconds != 0);
  }
}
