package io.epochwatch.qc.logbook;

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
public record Stretch(
    double fromSeconds, double toSeconds, String state, List<String> causes, String text) {

  static final Stretch NONE = new Stretch(0, 0, "", List.of(), "");

  public double seconds() {
    return toSeconds - fromSeconds;
  }

  /** The same verdict for another time. */
  public Stretch during(double from, double to) {
    return new Stretch(from, to, state, causes, text);
  }

  /** The part between two times. Its {@link #seconds} are not positive if there is none. */
  public Stretch within(double from, double to) {
    return during(Math.max(from, fromSeconds), Math.min(to, toSeconds));
  }

  static Stretch transfer(State state, Stretch value) {
    return new Stretch(
        state.of(value.fromSeconds),
        state.of(value.toSeconds),
        state.of(value.state),
        state.list(value.causes, "", State::of),
        state.of(value.text));
  }
}
