package io.epochwatch.qc.state;

import io.epochwatch.gnss.Satellite;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A map from satellite to a check's state for that satellite, which can be stored in a snapshot. It
 * is an array indexed by {@link Satellite#index}.
 */
public final class SatelliteMap<T extends State.Part> implements State.Part {
  private final Supplier<T> blank;
  private final @Nullable T[] values;

  /** {@code array} is {@code T[]::new}; {@code blank} makes the value of a new satellite. */
  public SatelliteMap(IntFunction<T[]> array, Supplier<T> blank) {
    this.blank = blank;
    this.values = array.apply(Satellite.COUNT);
  }

  public @Nullable T find(Satellite satellite) {
    return values[satellite.index()];
  }

  /** The satellite's value, which is added if it is missing. */
  public T get(Satellite satellite) {
    T value = values[satellite.index()];
    if (value == null) {
      value = blank.get();
      values[satellite.index()] = value;
    }
    return value;
  }

  /** In the order of the satellites. */
  public void forEach(Consumer<T> action) {
    for (T value : values) {
      if (value != null) {
        action.accept(value);
      }
    }
  }

  public void removeIf(Predicate<T> stale) {
    for (int index = 0; index < values.length; index++) {
      T value = values[index];
      if (value != null && stale.test(value)) {
        values[index] = null;
      }
    }
  }

  @Override
  public void transfer(State state) {
    state.sparse(values, index -> blank.get());
  }
}
