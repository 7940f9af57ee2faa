package io.epochwatch.qc.state;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
import java.util.function.Supplier;

/**
 * A map from satellite to a check's state for that satellite, which can be stored in a snapshot.
 */
public final class SatelliteMap<T extends State.Part> extends SatelliteTable<T>
    implements State.Part {
  private static final int END = -1;

  private final Supplier<T> blank;

  /** {@code blank} makes the value of a satellite that is new to the map. */
  public SatelliteMap(Supplier<T> blank) {
    this.blank = blank;
  }

  /** The satellite's value, which is added if it is missing. */
  public T get(Satellite satellite) {
    T value = find(satellite);
    if (value == null) {
      value = blank.get();
      put(satellite, value);
    }
    return value;
  }

  /** Each value is stored after its satellite's index. */
  @Override
  public void transfer(State state) {
    if (state.restoring()) {
      for (int index = state.of(END); index >= 0; index = state.of(END)) {
        T value = blank.get();
        value.transfer(state);
        put(Satellite.ofIndex(index), value);
      }
      return;
    }
    forEach(
        (satellite, value) -> {
          state.of(satellite.index());
          value.transfer(state);
        });
    state.of(END);
  }
}
