package io.epochwatch.qc.count.history;

import io.epochwatch.qc.state.State;
import java.util.List;

/**
 * A time for which a station was watched and its health stayed the same. Like all times of the
 * logbook, its ends are seconds of GPS time since 1980.
 *
 * @param state a {@code HealthState.key()}
 * @param causes each a {@code Cause.key()}, once
 * @param text the evidence as it was first told; may be empty
 */
public record HealthInterval(
    double fromSeconds, double toSeconds, String state, List<String> causes, String text) {

  static final HealthInterval NONE = new HealthInterval(0, 0, "", List.of(), "");

  public double seconds() {
    return toSeconds - fromSeconds;
  }

  /** The same verdict for another time. */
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
