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

  @SuppressWarnings("unchecked") // Java has no arrays of a type parameter.
  public final @Nullable T find(Satellite satellite) {
    @Nullable Object[] values = bySystem[satellite.system().ordinal()];
    int position = satellite.number() - 1;
    return position < values.length ? (T) values[position] : null;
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
    for (GnssSystem system : GnssSystem.ALL) {
      for (int number = 1; number <= bySystem[system.ordinal()].length; number++) {
        Satellite satellite = Satellite.of(system, number);
        T value = find(satellite);
        if (value != null) {
          action.accept(satellite, value);
        }
      }
    }
  }

  public final void removeIf(Predicate<T> unwanted) {
    forEach(
        (satellite, value) -> {
          if (unwanted.test(value)) {
            put(satellite, null);
          }
        });
  }

  public final void clear() {
    for (@Nullable Object[] values : bySystem) {
      Arrays.fill(values, null);
    }
  }
}
