package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/** A counter for each constant of an enum. */
public class Counts<E extends Enum<E>> implements State.Part {
  private final EnumDictionary<E> legend;
  private final long[] counts;

  Counts(EnumDictionary<E> legend) {
    this.legend = legend;
    counts = new long[legend.size()];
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
      // Their number stood first.
      state.count(0);
    }
    legend.fill(state, counts);
  }
}
