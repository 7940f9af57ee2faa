package io.epochwatch.qc.timing;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.checked.Schedule;
import io.epochwatch.qc.state.State;

/**
 * Learns at which of a station's epochs each system comes. Rates are kept as multiples of the
 * station's interval, so they hold when that changes.
 */
public final class SystemRates implements State.Part {

  /** A system that stays away for longer is missing, not slow. */
  private static final double LONGEST_INTERVAL_SECONDS = 60.5;

  /** As for the station's interval: a lossy link drops every other frame several times in a row. */
  private static final int STEPS_TO_SLOW_DOWN = 8;

  /** Waiting so long for the next epoch delays no verdict. */
  private static final double MOMENT_SECONDS = 2.5;

  private static final int UNKNOWN = 0;
  private static final int SYSTEMS = GnssSystem.ALL.size();

  // By system.
  private final long[] lastNanos = new long[SYSTEMS];
  private final int[] every = new int[SYSTEMS];
  private final int[] proposed = new int[SYSTEMS];
  private final int[] repeats = new int[SYSTEMS];

  /** Bits by ordinal: the systems of the last epoch. */
  private int lastSystems;

  /**
   * Takes the next epoch.
   *
   * @param intervalSeconds the station's, or the last step while that is not known
   * @param frozen a bit, by ordinal, for each system that only repeats its last values
   */
  public Schedule update(Epoch epoch, double intervalSeconds, int frozen) {
    int systems = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      systems |= 1 << epoch.satellite(slot).system().ordinal();
    }
    int resting = 0;
    int justMissed = 0;
    boolean anySlow = false;
    for (int system = 0; system < SYSTEMS; system++) {
      int bit = 1 << system;
      boolean known = lastNanos[system] != 0;
      double seconds = (epoch.time().nanos() - lastNanos[system]) / 1e9;
      if ((systems & bit) != 0) {
        if (known && seconds <= LONGEST_INTERVAL_SECONDS) {
          learn(system, steps(seconds, intervalSeconds), (lastSystems & bit) != 0);
        }
        lastNanos[system] = epoch.time().nanos();
      } else if (known && rests(system, seconds, intervalSeconds)) {
        resting |= bit;
      } else if ((lastSystems & bit) != 0 && seconds <= MOMENT_SECONDS) {
        justMissed |= bit;
      }
      anySlow |= every[system] > 1;
    }
    lastSystems = systems;
    return (resting | frozen | justMissed) == 0 && !anySlow
        ? Schedule.EVERY_EPOCH
        : new Schedule(resting, frozen, justMissed, every);
  }

  private static int steps(double seconds, double intervalSeconds) {
    return (int) Math.max(1, Math.round(seconds / intervalSeconds));
  }

  private void learn(int system, int intervals, boolean wasInLastEpoch) {
    if (wasInLastEpoch && intervals > 1 && every[system] != UNKNOWN) {
      // A gap of the whole station says nothing of the system's rate.
      return;
    }
    int epochs = wasInLastEpoch ? 1 : intervals;
    repeats[system] =
        epochs == proposed[system] ? Math.min(STEPS_TO_SLOW_DOWN, repeats[system] + 1) : 1;
    proposed[system] = epochs;
    if (every[system] == UNKNOWN
        || epochs < every[system]
        || repeats[system] == STEPS_TO_SLOW_DOWN) {
      every[system] = epochs;
    }
  }

  /** Whether an absent system was not due. One that has come only once has no rate to miss yet. */
  private boolean rests(int system, double seconds, double intervalSeconds) {
    return every[system] == UNKNOWN
        ? seconds <= LONGEST_INTERVAL_SECONDS
        : steps(seconds, intervalSeconds) % every[system] != 0;
  }

  /** The system's interval in intervals of the station, as last learnt. */
  public int every(GnssSystem system) {
    return Math.max(1, every[system.ordinal()]);
  }

  @Override
  public void transfer(State state) {
    state.fill(lastNanos);
    state.fill(every);
    state.fill(proposed);
    state.fill(repeats);
    lastSystems = state.of(lastSystems);
  }
}
