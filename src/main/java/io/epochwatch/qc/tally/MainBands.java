package io.epochwatch.qc.tally;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;

/**
 * Chooses the two frequency bands on which a satellite's slips and multipath are graded. Each
 * system has an order of preference, and the first two bands that the satellite delivers are taken:
 * L1 and L2 for GPS, or L1 and L5 if L2 is missing.
 */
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

  /** The system's RINEX band numbers, the preferred first. */
  public static int[] inOrder(GnssSystem system) {
    return PREFERRED[system.ordinal()].clone();
  }

  /** The signal's band as a bit of a set of bands. */
  public static int bit(Signal signal) {
    return 1 << signal.band();
  }

  /** Returns the two preferred bands among those given. Both sets are bit sets of {@link #bit}. */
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
