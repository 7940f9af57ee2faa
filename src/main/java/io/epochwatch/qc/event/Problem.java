package io.epochwatch.qc.event;

import io.epochwatch.qc.state.State;

/**
 * One reason why a station is not ok.
 *
 * @param subject the system, signal or band concerned, or empty
 * @param text the evidence in plain words
 */
public record Problem(Cause cause, String subject, String text) {
  /** The same problem, whatever the latest evidence. */
  public boolean isSameAs(Problem other) {
    return cause == other.cause && subject.equals(other.subject);
  }

  public static Problem transfer(State state, Problem value) {
    return new Problem(state.of(value.cause), state.of(value.subject), state.of(value.text));
  }

  /** A number for the text, without needless decimals. */
  public static String figure(double value) {
    long tenths = Math.round(value * 10);
    return tenths % 10 == 0 || Math.abs(value) >= 10
        ? Long.toString(Math.round(value))
        : Double.toString(tenths / 10.0);
  }
}
