package io.epochwatch.qc.tally;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;

/** The two bands on which a satellite is graded: the first two of its system's that it has. */
public final class MainBands {
  /** By system, RINEX band numbers in the order in which positioning relies on them. */
  private static final int[][] PREFERRED =
      GnssSystem.ALL.stream().map(MainBands::preferred).toArray(int[][]::new);

  private MainBands() {}

  private static int[] preferred(GnssSystem system) {
    return switch (system) {
      case GPS, QZSS -> new int[] {1, 2, 5};
      case GALILEO -> new int[] {1, 5, 7, 8, 6};
      case GLONASS -> new int[] {1, 2, 4, 6, 3};
      case BEIDOU -> new int[] {2, 6, 7, 1, 5, 8};
      case NAVIC -> new int[] {5, 9, 1};
      // SBAS relays signals that jump through no fault of the station's.
      case SBAS -> new int[0];
    };
  }

  /** The signal's band as a bit of a set of bands. */
  public static int bit(Signal signal) {
    return 1 << signal.band();
  }

  /** The main ones among a set of bands. */
  public static int among(GnssSystem system, int bands) {
    int main = 0;
    for (int band : PREFERRED[system.ordinal()]) {
      main |= bands & 1 << band;
      if (Integer.bitCount(main) == 2) {
        break;
      }
    }
    return main;
  }
}
