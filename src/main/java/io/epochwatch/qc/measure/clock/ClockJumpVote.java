package io.epochwatch.qc.measure.clock;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Satellite;

/** The whole number of light-milliseconds by which most satellites jumped. */
final class ClockJumpVote {
  /** No range changes by this much more than expected, 45 km, unless the clock was reset. */
  private static final double TOLERANCE_MILLISECONDS = 0.15;

  private static final int LARGEST_MILLISECONDS = 1000;

  private final short[] jumps = new short[Satellite.COUNT];
  private int jumpCount;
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
        jumps[jumpCount++] = (short) whole;
      }
    }
  }

  /** The jump of more than half of the satellites, and two at least, or zero. Starts a new vote. */
  int take() {
    int winner = 0;
    for (int i = 0; i < jumpCount && winner == 0; i++) {
      int votes = 0;
      for (int j = 0; j < jumpCount; j++) {
        votes += jumps[j] == jumps[i] ? 1 : 0;
      }
      winner = votes >= 2 && 2 * votes > voters ? jumps[i] : 0;
    }
    jumpCount = 0;
    voters = 0;
    return winner;
  }
}
