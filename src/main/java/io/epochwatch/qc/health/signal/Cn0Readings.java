package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * A reusable buffer with one signal's C/N0 from each satellite at the latest evaluation. Satellites
 * that are known to be below 10° are left out. It is working memory for {@link SignalStrength} and
 * {@link LongTermCn0Baseline} within one epoch, so the stations of a thread share it.
 */
final class Cn0Readings {

  /**
   * Lower satellites fade by many decibels within minutes, from ground reflections and the horizon.
   */
  static final double LOWEST_DEGREES = 10;

  /** The strongest satellites are at high elevation, where C/N0 hardly depends on the elevation. */
  private static final double STRONG_QUANTILE = 0.75;

  private static final ThreadLocal<Map<Signal, Cn0Readings>> BUFFERS =
      ThreadLocal.withInitial(IdentityHashMap::new);

  /** The values of one satellite. The objects are reused at each evaluation. */
  static final class Reading {
    int slot;

    /** The satellite's number, from 0. */
    int number;

    double dbHz;
    double elevationDegrees;

    /** The drop below the satellite's own last few minutes, or NaN if those are unknown. */
    double suddenDropDb;

    // Set by LongTermCn0Baseline at each sky scan, or NaN. In order: C/N0 minus the baseline for
    // the elevation; the sky baseline's offset for the direction; the measured offset, without the
    // satellite's own power; and the drop, which is cellDb - offsetDb.
    double aboveElevationDb;
    double cellDb;
    double offsetDb;
    double slowDropDb;
  }

  /** A scratch list for medians of these readings, which saves an allocation at each evaluation. */
  final OrderStatistics sorted = new OrderStatistics();

  private Reading[] readings = new Reading[0];
  private int size;

  /** Empties and returns this thread's buffer for a signal. */
  static Cn0Readings emptyFor(Signal signal) {
    Cn0Readings buffer = BUFFERS.get().computeIfAbsent(signal, unused -> new Cn0Readings());
    buffer.size = 0;
    return buffer;
  }

  void add(int slot, Satellite satellite, double dbHz, double elevationDegrees) {
    if (size == readings.length) {
      readings = Arrays.copyOf(readings, size + 1);
      readings[size] = new Reading();
    }
    Reading reading = readings[size++];
    reading.slot = slot;
    reading.number = satellite.number() - 1;
    reading.dbHz = dbHz;
    reading.elevationDegrees = elevationDegrees;
  }

  int size() {
    return size;
  }

  Reading get(int index) {
    return readings[index];
  }

  /** Returns the upper quartile of the C/N0 values, or NaN if there are none. */
  double strongDbHz() {
    return quantileDbHz(STRONG_QUANTILE);
  }

  double strongestDbHz() {
    return quantileDbHz(1);
  }

  private double quantileDbHz(double share) {
    sorted.clear();
    for (int index = 0; index < size; index++) {
      sorted.add(readings[index].dbHz);
    }
    return sorted.quantile(share);
  }
}
