package io.epochwatch.input.navigation;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.orbit.Orbits;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Inserts the ephemerides from navigation files into a station's sequence of epochs, each shortly
 * before it is first needed. The quality engine then receives orbits from files in the same way as
 * from a live stream.
 */
public final class NavigationMerge implements Consumer<StationRecord> {
  /** No ephemeris is still valid this long after it became due. */
  private static final long MAX_LIFE_NANOS = GpsTime.NANOS_PER_DAY / 2;

  private final List<Ephemeris> records;
  private final Set<GnssSystem> systems;
  private final Consumer<StationRecord> out;
  private long lastNanos = Long.MAX_VALUE;
  private int next;

  public NavigationMerge(
      Navigation navigation, Set<GnssSystem> systems, Consumer<StationRecord> out) {
    this.records = navigation.records();
    this.systems = systems;
    this.out = out;
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      deliverDue(epoch.time());
    }
    out.accept(record);
  }

  private void deliverDue(GpsTime time) {
    // When time steps back, search again. Otherwise one date far ahead would use up all
    // ephemerides.
    if (time.nanos() < lastNanos) {
      next = firstDueAfter(time.nanos() - MAX_LIFE_NANOS);
    }
    lastNanos = time.nanos();
    for (; next < records.size() && Navigation.dueNanos(records.get(next)) <= lastNanos; next++) {
      Ephemeris ephemeris = records.get(next);
      GnssSystem system = ephemeris.satellite().system();
      if (time.secondsSince(ephemeris.referenceTime()) <= Orbits.maxAgeSeconds(ephemeris)
          && systems.contains(system)) {
        out.accept(ephemeris);
      }
    }
  }

  private int firstDueAfter(long nanos) {
    int low = 0;
    for (int high = records.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Navigation.dueNanos(records.get(middle)) > nanos) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
