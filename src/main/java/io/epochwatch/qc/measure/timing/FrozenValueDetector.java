package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.state.State;

/**
 * Detects satellite systems whose observations are repeated unchanged under a new time tag, as from
 * a receiver that has hung. Satellites move, so real ranges or phases are never the same twice. It
 * compares a hash of each system's codes, and one of its phases, with those of its previous epoch.
 */
public final class FrozenValueDetector implements State.Part {

  /** A single satellite proves nothing: it may be a geostationary one whose range rate is zero. */
  private static final int FEWEST_SATELLITES = 2;

  private static final long HASH_FACTOR = 0x9E3779B97F4A7C15L;

  // By system: hashes of its last codes and phases; zero for too few.
  private final long[] codes = new long[GnssSystem.ALL.size()];
  private final long[] phases = new long[codes.length];

  /** A bit, by ordinal, for each system whose codes or phases are all as they last were. */
  public int find(Epoch epoch) {
    int frozen = 0;
    int suspect = 0;
    for (int first = 0, end = 0; first < epoch.satelliteCount(); first = end) {
      GnssSystem system = epoch.satellite(first).system();
      while (end < epoch.satelliteCount() && epoch.satellite(end).system() == system) {
        end++;
      }
      int at = system.ordinal();
      long code = hash(epoch, first, end, false);
      long phase = hash(epoch, first, end, true);
      boolean sameCodes = code != 0 && code == codes[at];
      if ((sameCodes && system != GnssSystem.SBAS) || (phase != 0 && phase == phases[at])) {
        frozen |= 1 << at;
      } else if (sameCodes) {
        // SBAS codes can repeat, since they change by centimetres a second and RTCM rounds them to
        // 2 cm. So they count as frozen only if another system is.
        suspect |= 1 << at;
      }
      codes[at] = code;
      phases[at] = phase;
    }
    return frozen == 0 ? 0 : frozen | suspect;
  }

  /** Hashes the first signal of each satellite; zero if too few satellites have one. */
  private static long hash(Epoch epoch, int firstSlot, int endSlot, boolean ofPhases) {
    long hash = 0;
    int satellites = 0;
    for (int slot = firstSlot; slot < endSlot; slot++) {
      int row = epoch.firstRow(slot);
      double value = ofPhases ? epoch.phaseCycles(row) : epoch.codeMeters(row);
      if (!Double.isNaN(value)) {
        hash = (hash + Double.doubleToRawLongBits(value)) * HASH_FACTOR;
        satellites++;
      }
    }
    return satellites >= FEWEST_SATELLITES ? hash : 0;
  }

  /** The epoch less those systems. */
  public static Epoch without(Epoch epoch, int systems) {
    if (systems == 0) {
      return epoch;
    }
    EpochBuilder rest = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      if ((systems & 1 << epoch.satellite(slot).system().ordinal()) == 0) {
        for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
          rest.add(epoch, slot, row);
        }
      }
    }
    return rest.build(epoch.time(), epoch.arrivalMillis());
  }

  @Override
  public void transfer(State state) {
    state.fill(codes);
    state.fill(phases);
  }
}
