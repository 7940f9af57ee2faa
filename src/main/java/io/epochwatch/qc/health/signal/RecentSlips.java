package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.state.State;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Counts each satellite's recent cycle slips, with exponential decay, for {@link SlipBurst}. When
 * the counts are summed, each is capped at {@code 2 × median + 2}. A few satellites that slip all
 * the time can therefore neither cause a burst nor hide one.
 */
final class RecentSlips implements State.Part {

  /** The constant term of the cap, which allows for chance slips when the median is zero. */
  private static final double SLIPS_BY_CHANCE = 2;

  /**
   * A count below this is dropped. One slip decays to it in about one and a half time constants.
   */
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

  /** Returns the share of the satellite's slips that the cap let into the latest sum. */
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
