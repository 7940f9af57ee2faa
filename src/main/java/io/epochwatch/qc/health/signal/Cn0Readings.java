package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;

/** One signal's C/N0 at the latest look, from the satellites not known to be low. Not stored. */
final class Cn0Readings {
  static final double LOWEST_DEGREES = 10;

  /** The strongest satellites stand high, where C/N0 hardly depends on the elevation. */
  private static final double STRONG_QUANTILE = 0.75;

  /** One satellite's. The objects are used again at each look. */
  static final class Reading {
    int slot;

    /** The satellite's number, from 0. */
    int number;

    double dbHz;
    double elevationDegrees;

    /** Below its own last few minutes; NaN if those are not known. */
    double suddenDropDb;

    // What the latest survey made of it, or NaN.
    double aboveElevationDb;
    double cellDb;
    double offsetDb;
    double slowDropDb;
  }

  /** For whoever weighs these readings, so that no look allocates. */
  final OrderStatistics sorted = new OrderStatistics();

  private Reading[] readings = new Reading[0];
  private int size;

  void clear() {
    size = 0;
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

  /** The level of the strong satellites; NaN without any. */
  double strongDbHz() {
    sorted.clear();
    for (int index = 0; index < size; index++) {
      sorted.add(readings[index].dbHz);
    }
    return sorted.quantile(STRONG_QUANTILE);
  }
}
