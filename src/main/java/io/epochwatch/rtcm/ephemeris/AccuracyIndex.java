package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.GnssSystem;

/**
 * Converts between the accuracy index of a broadcast ephemeris and metres, as RINEX writes them.
 * The index is Galileo's signal-in-space accuracy (SISA), or the other systems' user range accuracy
 * (URA).
 */
final class AccuracyIndex {
  private static final int NO_URA = 15;
  private static final int LAST_SISA = 125;
  private static final int NO_SISA = 255;

  private AccuracyIndex() {}

  /** Returns a negative value if the index means that no accuracy is predicted. */
  static double meters(GnssSystem system, int index) {
    return system == GnssSystem.GALILEO ? sisaMeters(index) : uraMeters(index);
  }

  static int index(GnssSystem system, double meters) {
    boolean sisa = system == GnssSystem.GALILEO;
    for (int index = 0; meters >= 0 && index <= (sisa ? LAST_SISA : NO_URA - 1); index++) {
      if (meters(system, index) >= meters) {
        return index;
      }
    }
    return sisa ? NO_SISA : NO_URA;
  }

  /** The nominal values of IS-GPS-200, 20.3.3.3.1.3. */
  private static double uraMeters(int index) {
    if (index == NO_URA) {
      return -1;
    }
    return index <= 6 ? Math.rint(10 * Math.pow(2, 1 + index / 2.0)) / 10 : 1 << (index - 2);
  }

  /** Galileo OS SIS ICD, 5.1.12. */
  private static double sisaMeters(int index) {
    if (index > LAST_SISA) {
      return -1;
    }
    if (index >= 100) {
      return (200 + 16 * (index - 100)) / 100.0;
    }
    return (index >= 75 ? 100 + 4 * (index - 75) : index >= 50 ? 50 + 2 * (index - 50) : index)
        / 100.0;
  }
}
