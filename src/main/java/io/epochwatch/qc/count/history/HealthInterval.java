package io.epochwatch.qc.count.history;

import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * A span of time in which a station was watched and had one state of health with the same causes.
 * It is one bar of the timeline on the station's page. Its ends are in seconds of GPS time since
 * 1980-01-06.
 *
 * @param state a {@code HealthState.key()}
 * @param causes the distinct {@code Cause.key()} of the problems
 * @param text the description of the problems when the interval began; may be empty
 */
public record HealthInterval(
    double fromSeconds, double toSeconds, String state, List<String> causes, String text) {

  static final HealthInterval NONE = new HealthInterval(0, 0, "", List.of(), "");

  public double seconds() {
    return toSeconds - fromSeconds;
  }

  /** Returns the same state, causes and text with other ends. */
  public HealthInterval during(double from, double to) {
    return new HealthInterval(from, to, state, causes, text);
  }

  /** The part between two times. Its {@link #seconds} are not positive if there is none. */
  public HealthInterval within(double from, double to) {
    return during(Math.max(from, fromSeconds), Math.min(to, toSeconds));
  }

  static HealthInterval transfer(State state, HealthInterval value) {
    return new HealthInterval(
        state.of(value.fromSeconds),
        state.of(value.toSeconds),
        state.of(value.state),
        state.list(value.causes, "", State::of),
        state.of(value.text));
  }
}
