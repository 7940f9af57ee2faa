package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;

/**
 * Recognises the ephemerides that a stream has already sent. Stations repeat each ephemeris many
 * times, and the decoder uses this class to emit it only once, and again if its health changes.
 */
public final class DistinctEphemerides {
  /**
   * Ephemerides remembered per satellite. Galileo needs four: it has two message types, and the old
   * and the new issue of each may alternate.
   */
  private static final int REMEMBERED = 4;

  // For each satellite, newest first. Only hashes are kept, since thousands of decoders may run.
  private final int[] hashes = new int[Satellite.COUNT * REMEMBERED];
  private final short[] healths = new short[hashes.length];

  /** Remembers the ephemeris, and returns whether it is new or its health has changed. */
  public boolean isNew(Ephemeris ephemeris) {
    int first = ephemeris.satellite().index() * REMEMBERED;
    int hash = hash(ephemeris);
    for (int i = first; i < first + REMEMBERED; i++) {
      if (hashes[i] == hash) {
        boolean healthChanged = healths[i] != ephemeris.health();
        healths[i] = (short) ephemeris.health();
        return healthChanged;
      }
    }
    System.arraycopy(hashes, first, hashes, first + 1, REMEMBERED - 1);
    System.arraycopy(healths, first, healths, first + 1, REMEMBERED - 1);
    hashes[first] = hash;
    healths[first] = (short) ephemeris.health();
    return true;
  }

  private static int hash(Ephemeris ephemeris) {
    int hash = 31 * Long.hashCode(ephemeris.referenceTime().nanos()) + ephemeris.issue();
    if (ephemeris instanceof KeplerEphemeris kepler) {
      hash = 31 * hash + kepler.message().ordinal();
      hash = 31 * hash + Double.hashCode(kepler.clock().bias());
      return 31 * hash + Double.hashCode(kepler.elements().meanAnomaly());
    }
    return 31 * hash + Double.hashCode(((StateVectorEphemeris) ephemeris).position().x());
  }
}
