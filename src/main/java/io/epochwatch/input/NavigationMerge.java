package io.epochwatch.input;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationRecord;
import io.epochwatch.orbit.Orbits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Puts ephemerides before the epochs that need them, and GLONASS channels where they lack. */
final class NavigationMerge implements Consumer<StationRecord> {
  /** Longer than any ephemeris is of use, from when it is due. */
  private static final long MAX_LIFE_NANOS = GpsTime.NANOS_PER_DAY / 2;

  private final List<Ephemeris> records;
  private final Set<GnssSystem> systems;
  private final Consumer<StationRecord> out;
  private final int[] channels = new int[Satellite.COUNT];
  private final EpochBuilder builder = new EpochBuilder();
  private long lastNanos = Long.MAX_VALUE;
  private int next;

  NavigationMerge(Navigation navigation, Set<GnssSystem> systems, Consumer<StationRecord> out) {
    this.records = navigation.records();
    this.systems = systems;
    this.out = out;
    Arrays.fill(channels, Signal.NO_CHANNEL);
    for (Map.Entry<Satellite, Integer> entry : navigation.glonassChannels().entrySet()) {
      channels[entry.getKey().index()] = entry.getValue();
    }
  }

  @Override
  public void accept(StationRecord record) {
    if (record instanceof Epoch epoch) {
      deliverDue(epoch.time());
      out.accept(lacksChannel(epoch) ? withChannels(epoch) : epoch);
    } else {
      out.accept(record);
    }
  }

  private void deliverDue(GpsTime time) {
    // Starting over when time runs back keeps one wild tag from using up the whole set.
    if (time.nanos() < lastNanos) {
      next = firstDueAfter(time.nanos() - MAX_LIFE_NANOS);
    }
    lastNanos = time.nanos();
    for (; next < records.size() && Navigation.dueNanos(records.get(next)) <= lastNanos; next++) {
      Ephemeris ephemeris = records.get(next);
      GnssSystem system = ephemeris.satellite().system();
      if (Navigation.channelOf(ephemeris) != Signal.NO_CHANNEL) {
        channels[ephemeris.satellite().index()] = Navigation.channelOf(ephemeris);
      }
      if (time.secondsSince(ephemeris.referenceTime()) <= Orbits.maxAgeSeconds(system)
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

  private boolean lacksChannel(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if (epoch.channel(slot) == Signal.NO_CHANNEL
          && channels[epoch.satellite(slot).index()] != Signal.NO_CHANNEL) {
        return true;
      }
    }
    return false;
  }

  private Epoch withChannels(Epoch epoch) {
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row);
      }
      if (epoch.channel(slot) == Signal.NO_CHANNEL) {
        builder.channel(epoch.satellite(slot), channels[epoch.satellite(slot).index()]);
      }
    }
    return builder.build(epoch.time(), epoch.arrivalMillis());
  }
}
