package io.epochwatch.qc.count.status;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.Tally;

/**
 * Computes each system's completeness (observed over expected signals) in a moving window, for the
 * station's status. {@link StatusBuilder} saves the cumulative counts at regular marks, and the
 * window runs from the second-last mark to now.
 */
final class RecentCompleteness implements State.Part {
  private static final int SYSTEMS = GnssSystem.ALL.size();

  /** By system: first the counts at the older mark, then those at the newer. */
  private final long[] expected = new long[2 * SYSTEMS];

  private final long[] observed = new long[2 * SYSTEMS];

  void mark(Tally total) {
    System.arraycopy(expected, SYSTEMS, expected, 0, SYSTEMS);
    System.arraycopy(observed, SYSTEMS, observed, 0, SYSTEMS);
    for (GnssSystem system : total.systems()) {
      SignalTally all = total.system(system).allSignals();
      expected[SYSTEMS + system.ordinal()] = all.count(SignalTally.Count.EXPECTED_ABOVE_MASK);
      observed[SYSTEMS + system.ordinal()] = all.count(SignalTally.Count.OBSERVED_ABOVE_MASK);
    }
  }

  /** NaN where nothing was expected. */
  double of(GnssSystem system, SignalTally total) {
    double came = total.count(SignalTally.Count.OBSERVED_ABOVE_MASK) - observed[system.ordinal()];
    return came / (total.count(SignalTally.Count.EXPECTED_ABOVE_MASK) - expected[system.ordinal()]);
  }

  @Override
  public void transfer(State state) {
    state.fill(expected);
    state.fill(observed);
  }
}
