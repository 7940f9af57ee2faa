package io.epochwatch.qc.health.stream;

import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.state.State;
import io.epochwatch.station.RoverFault;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a stream's codes give no position although there are orbits for many satellites.
 * Wrong time tags or satellite numbers do that. The decoder cannot see them, because it has no
 * orbits and the observations still agree with each other.
 */
final class PositionFit implements State.Part {
  /** Enough for a fix from three systems, with some to spare. */
  private static final int FEWEST_SATELLITES = 8;

  /** A fix is tried every 10 s. One from a single system, which counts too, is tried every 60 s. */
  private static final double SECONDS_WITHOUT_FIX = 65;

  /** Slow data gets a fix from a single system only every tenth epoch. */
  private static final double INTERVALS_WITHOUT_FIX = 21;

  private double secondsWithoutFix;

  private boolean hadFix;

  boolean hadFix() {
    return hadFix;
  }

  void count(CheckedEpoch checked) {
    hadFix |= !checked.fixes().isEmpty();
    secondsWithoutFix = checked.fixes().isEmpty() ? secondsWithoutFix : 0;
  }

  /** Returns the fault, or null while there is none. */
  @Nullable RoverFault evaluate(CheckedEpoch checked, double seconds) {
    int satellites = 0;
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      boolean hasOrbit = !Double.isNaN(checked.judgedElevationDegrees(slot));
      satellites += hasOrbit && checked.codeBands(slot) > 0 ? 1 : 0;
    }
    if (satellites < FEWEST_SATELLITES) {
      return null;
    }
    secondsWithoutFix += seconds;
    return secondsWithoutFix
            < Math.max(SECONDS_WITHOUT_FIX, INTERVALS_WITHOUT_FIX * checked.intervalSeconds())
        ? null
        : RoverFault.ofStream(RoverFault.Kind.NO_POSITION_FIT, String.valueOf(satellites));
  }

  @Override
  public void transfer(State state) {
    secondsWithoutFix = state.of(secondsWithoutFix);
    hadFix = state.of(hadFix);
  }
}
