package io.epochwatch.gnss;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A map from satellite to value, which is nearly as fast as an array for all possible satellites
 * and a third of its size. It has an array for each system, which is only as long as the highest
 * satellite number so far needs. Not thread-safe.
 */
public class SatelliteTable<T> {
  private static final Object[] EMPTY = {};

  private final @Nullable Object[][] bySystem = new Object[GnssSystem.ALL.size()][];

  public SatelliteTable() {
    Arrays.fill(bySystem, EMPTY);
  }

  public final @Nullable T find(Satellite satellite) {
    @Nullable Object[] values = bySystem[satellite.system().ordinal()];
    int position = satellite.number() - 1;
    return position < values.length ? typed(values[position]) : null;
  }

  /** Sets the satellite's value. Null removes it. */
  public final void put(Satellite satellite, @Nullable T value) {
    int system = satellite.system().ordinal();
    if (bySystem[system].length < satellite.number()) {
      bySystem[system] = Arrays.copyOf(bySystem[system], satellite.number());
    }
    bySystem[system][satellite.number() - 1] = value;
  }

  /** In the order of the satellites. The action may replace or remove the value that it gets. */
  public final void forEach(BiConsumer<Satellite, T> action) {
    for (int system = 0; system < bySystem.length; system++) {
      @Nullable Object[] values = bySystem[system];
      for (int position = 0; position < values.length; position++) {
        T value = typed(values[position]);
        if (value != null) {
          action.accept(Satellite.ofIndex(system * Satellite.MAX_NUMBER + position), value);
        }
      }
    }
  }

  public final void removeIf(Predicate<T> unwanted) {
    for (@Nullable Object[] values : bySystem) {
      for (int position = 0; position < values.length; position++) {
        T value = typed(values[position]);
        if (value != null && unwanted.test(value)) {
          values[position] = null;
        }
      }
    }
  }

  public final void clear() {
    for (@Nullable Object[] values : bySystem) {
      Arrays.fill(values, null);
    }
  }

  @SuppressWarnings("unchecked") // Java has no arrays of a type parameter.
  private @Nullable T typed(@Nullable Object value) {
    return (T) value;
  }
}
