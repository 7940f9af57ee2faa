package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A reusable table of each satellite's C/N0 drop per band at the latest of the health checks' 30 s
 * scans, averaged over its signals. It also holds the C/N0 offset that is due to the satellite's
 * direction. {@link Cn0Drop} fills it, and it is not stored in snapshots.
 */
final class SatelliteDrops {
  /** A satellite has a column for each band's drop, and then one for its offset. */
  private static final int OFFSET = RadioBand.values().length;

  private static final int COLUMNS = OFFSET + 1;

  /** By slot. The epoch itself is not kept, because it is large. */
  private final List<Satellite> satellites = new ArrayList<>();

  private float[] sums = new float[0];
  private byte[] counts = new byte[0];

  void clear(Epoch next) {
    satellites.clear();
    for (int slot = 0; slot < next.satelliteCount(); slot++) {
      satellites.add(next.satellite(slot));
    }
    if (sums.length < next.satelliteCount() * COLUMNS) {
      sums = new float[next.satelliteCount() * COLUMNS];
      counts = new byte[sums.length];
    }
    Arrays.fill(sums, 0);
    Arrays.fill(counts, (byte) 0);
  }

  void add(int slot, RadioBand band, double dropDb, double offsetDb) {
    int first = slot * COLUMNS;
    add(first + band.ordinal(), dropDb);
    add(first + OFFSET, offsetDb);
  }

  double dropDb(Satellite satellite, RadioBand band) {
    return mean(Collections.binarySearch(satellites, satellite), band.ordinal());
  }

  double dropDb(RadioBand band) {
    OrderStatistics drops = new OrderStatistics();
    for (int slot = 0; slot < sums.length / COLUMNS; slot++) {
      drops.add(mean(slot, band.ordinal()));
    }
    return drops.size() >= SignalStrength.FEWEST_SATELLITES ? drops.median() : Double.NaN;
  }

  double offsetDb(int slot) {
    return mean(slot, OFFSET);
  }

  private void add(int place, double value) {
    if (!Double.isNaN(value)) {
      sums[place] += (float) value;
      counts[place]++;
    }
  }

  private double mean(int slot, int column) {
    return slot < 0 ? Double.NaN : sums[slot * COLUMNS + column] / counts[slot * COLUMNS + column];
  }
}
