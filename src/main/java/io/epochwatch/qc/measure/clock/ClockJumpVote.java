package io.epochwatch.qc.measure.clock;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Finds a receiver clock jump by a majority vote of the satellites. Each votes for the whole number
 * of light-milliseconds (about 300 km) by which its range changed more than expected. {@link
 * ReceiverClock} holds one vote for the codes and one for the phases.
 */
final class ClockJumpVote {

  /**
   * How close to whole milliseconds a jump must be. No predicted range is off by this much (45 km).
   */
  private static final double TOLERANCE_MILLISECONDS = 0.15;

  private static final int LARGEST_MILLISECONDS = 1000;

  private final List<Integer> jumps = new ArrayList<>();
  private int voters;

  void add(double unexpectedMeters) {
    if (Double.isNaN(unexpectedMeters)) {
      return;
    }
    voters++;
    double milliseconds = unexpectedMeters * (1 / LIGHT_MILLISECOND);
    if (Math.abs(milliseconds) > 0.5 && Math.abs(milliseconds) <= LARGEST_MILLISECONDS) {
      long whole = Math.round(milliseconds);
      if (Math.abs(milliseconds - whole) < TOLERANCE_MILLISECONDS) {
        jumps.add((int) whole);
      }
    }
  }

  /**
   * Returns the jump that over half of the satellites, and at least two, agree on, or zero. It also
   * clears the votes.
   */
  int take() {
    int winner = 0;
    for (int i = 0; i < jumps.size() && winner == 0; i++) {
      int votes = Collections.frequency(jumps, jumps.get(i));
      winner = votes >= 2 && 2 * votes > voters ? jumps.get(i) : 0;
    }
    jumps.clear();
    voters = 0;
    return winner;
  }
}
