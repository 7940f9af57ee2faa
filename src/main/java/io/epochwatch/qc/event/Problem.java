package io.epochwatch.qc.event;

import io.epochwatch.qc.state.State;
import io.epochwatch.text.Decimals;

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
    return Decimals.roundToText(value, Math.abs(value) >= 10 ? 0 : 1);
  }
}
