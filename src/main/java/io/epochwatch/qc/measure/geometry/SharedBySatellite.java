package io.epochwatch.qc.measure.geometry;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.SatelliteTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A cache of the latest immutable values for each satellite, such as its ephemerides. All stations
 * receive the same ephemerides, so {@link SatelliteGeometry} lets them share one copy of each, and
 * of the orbit segments that are computed from it. A value from the cache is equal to the one that
 * a station would have made, so no result depends on the other stations. Thread-safe.
 */
final class SharedBySatellite<T> {
  /** Stations may be at different times, as while some catch up. A miss only costs a copy. */
  private static final int VALUES_PER_SATELLITE = 8;

  private final SatelliteTable<Deque<T>> newestFirst = new SatelliteTable<>();

  /** Returns the cached value that matches, or else makes one and caches it. */
  synchronized T get(Satellite satellite, Predicate<T> matches, Supplier<T> make) {
    Deque<T> values = newestFirst.find(satellite);
    if (values == null) {
      values = new ArrayDeque<>(VALUES_PER_SATELLITE);
      newestFirst.put(satellite, values);
    }
    for (T value : values) {
      if (matches.test(value)) {
        return value;
      }
    }
    if (values.size() == VALUES_PER_SATELLITE) {
      values.removeLast();
    }
    T made = make.get();
    values.addFirst(made);
    return made;
  }
}
