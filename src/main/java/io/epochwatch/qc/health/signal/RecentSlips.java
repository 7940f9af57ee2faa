package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Each satellite's slips, as fading counts. In their sum no satellite counts for much more than the
 * typical one, so a few that slip all the time neither make a burst nor hide one.
 */
final class RecentSlips implements State.Part {
  /** A satellite counts for twice the median of all, and for this many slips besides. */
  private static final double SLIPS_BY_CHANCE = 2;

  /** What is left of one slip after one and a half times the memory. */
  private static final double FORGOTTEN = 0.2;

  private int[] satellites = new int[0];
  private float[] counts = new float[0];
  private int size;
  private double cap = SLIPS_BY_CHANCE;

  void add(Satellite satellite, double slips) {
    int at = find(satellite);
    if (at == size) {
      if (size == counts.length) {
        satellites = Arrays.copyOf(satellites, size + 8);
        counts = Arrays.copyOf(counts, size + 8);
      }
      satellites[size] = satellite.index();
      counts[size++] = 0;
    }
    counts[at] += (float) slips;
  }

  /** Spreads slips evenly over the satellites of a set. */
  void spread(BitSet indices, double slips) {
    indices.stream().forEach(index -> add(Satellite.ofIndex(index), slips / indices.cardinality()));
  }

  /** The number of satellites that have slipped. */
  int satellites() {
    return size;
  }

  /** The capped sum, given the number of satellites that could have slipped. */
  double sum(int watched) {
    int middle = size - 1 - watched / 2;
    cap = SLIPS_BY_CHANCE;
    if (middle >= 0) {
      float[] sorted = Arrays.copyOf(counts, size);
      Arrays.sort(sorted);
      cap += 2 * sorted[middle];
    }
    double sum = 0;
    for (int at = 0; at < size; at++) {
      sum += Math.min(cap, counts[at]);
    }
    return sum;
  }

  /** The share of the satellite's slips that was in the latest sum. */
  double countedShare(Satellite satellite) {
    int at = find(satellite);
    return at == size ? 1 : Math.min(1, cap / counts[at]);
  }

  void fade(double share) {
    int kept = 0;
    for (int at = 0; at < size; at++) {
      if (counts[at] * share >= FORGOTTEN) {
        satellites[kept] = satellites[at];
        counts[kept++] = (float) (counts[at] * share);
      }
    }
    size = kept;
  }

  private int find(Satellite satellite) {
    int at = 0;
    while (at < size && satellites[at] != satellite.index()) {
      at++;
    }
    return at;
  }

  @Override
  public void transfer(State state) {
    size = state.count(size);
    satellites = Arrays.copyOf(satellites, size);
    counts = Arrays.copyOf(counts, size);
    state.fill(satellites);
    state.fill(counts);
  }
}
