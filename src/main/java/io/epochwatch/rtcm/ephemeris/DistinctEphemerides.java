package io.epochwatch.rtcm.ephemeris;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StateVectorEphemeris;

/** Tells new ephemerides from those that a stream has sent before. */
public final class DistinctEphemerides {
  /** Per satellite: Galileo's two messages, each in an old and a new issue that may alternate. */
  private static final int REMEMBERED = 4;

  // Newest first for each satellite. Thousands of decoders cannot each keep whole ephemerides.
  private final int[] hashes = new int[Satellite.COUNT * REMEMBERED];
  private final short[] healths = new short[hashes.length];

  /** Whether the ephemeris is new, or its health is not what was last said. Remembers it. */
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
