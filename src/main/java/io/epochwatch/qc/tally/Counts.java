package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/**
 * A set of counters, one for each constant of an enum. It is the base class of the tallies.
 * Snapshots store the counters by name, so constants can be added.
 */
public class Counts<E extends Enum<E>> implements State.Part {
  private final EnumDictionary<E> dictionary;
  private final long[] counts;

  Counts(EnumDictionary<E> dictionary) {
    this.dictionary = dictionary;
    counts = new long[dictionary.size()];
  }

  public final long count(E what) {
    return counts[what.ordinal()];
  }

  public final void add(E what, long amount) {
    counts[what.ordinal()] += amount;
  }

  public final void addIf(E what, boolean condition) {
    counts[what.ordinal()] += condition ? 1 : 0;
  }

  final void addCounts(Counts<E> other) {
    for (int i = 0; i < counts.length; i++) {
      counts[i] += other.counts[i];
    }
  }

  @Override
  public void transfer(State state) {
    if (state.version() == 1) {
      // Format 1 stored the number of counters before them.
      state.count(0);
    }
    dictionary.fill(state, counts);
  }
}
