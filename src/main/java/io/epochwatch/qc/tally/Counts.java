package io.epochwatch.qc.tally;

import io.epochwatch.qc.state.State;

/** A counter for each constant of an enum. Snapshots hold them by position: add new ones last. */
public class Counts<E extends Enum<E>> implements State.Part {
  private final long[] counts;

  Counts(int size) {
    counts = new long[size];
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
    int stored = state.count(counts.length);
    for (int i = 0; i < stored; i++) {
      counts[i] = state.of(counts[i]);
    }
  }
}
