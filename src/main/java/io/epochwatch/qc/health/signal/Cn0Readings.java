package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.checked.CheckedEpoch;
import io.epochwatch.qc.health.symptom.Readings;

/** One signal's C/N0 at one look, from the satellites not known to be low. */
final class Cn0Readings {
  private static final double LOWEST_DEGREES = 10;

  /** The strongest satellites stand high, where C/N0 hardly depends on the elevation. */
  private static final double STRONG_QUANTILE = 0.75;

  private final Satellite[] satellites = new Satellite[Satellite.MAX_NUMBER];
  private final double[] dbHz = new double[Satellite.MAX_NUMBER];
  private final double[] elevationDegrees = new double[Satellite.MAX_NUMBER];
  private int size;

  /** For whoever weighs these readings, so that no look allocates. */
  final Readings votes = new Readings();

  /** Replaces the readings with those of a signal. */
  void take(CheckedEpoch checked, Signal signal) {
    Epoch epoch = checked.epoch();
    size = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      int row = epoch.satellite(slot).system() == signal.system() ? epoch.rowOf(slot, signal) : -1;
      if (row >= 0
          && epoch.cn0DbHz(row) > 0
          && !(checked.sky().elevationDegrees(slot) < LOWEST_DEGREES)) {
        satellites[size] = epoch.satellite(slot);
        dbHz[size] = epoch.cn0DbHz(row);
        elevationDegrees[size++] = checked.sky().elevationDegrees(slot);
      }
    }
  }

  int size() {
    return size;
  }

  Satellite satellite(int index) {
    return satellites[index];
  }

  /** The satellite's number, from 0. */
  int number(int index) {
    return satellites[index].number() - 1;
  }

  double dbHz(int index) {
    return dbHz[index];
  }

  double elevationDegrees(int index) {
    return elevationDegrees[index];
  }

  /** The level of the strong satellites; NaN without any. */
  double strongDbHz() {
    votes.clear();
    for (int index = 0; index < size; index++) {
      votes.add(dbHz[index]);
    }
    return votes.quantile(STRONG_QUANTILE);
  }
}
