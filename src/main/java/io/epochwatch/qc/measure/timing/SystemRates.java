package io.epochwatch.qc.measure.timing;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.State;

/**
 * Learns how often a station sends each satellite system, since a stream may send some less often
 * than others, and derives each epoch's {@link Schedule} from that. A system's interval is kept as
 * a multiple of the station's, so it stays valid when that changes.
 */
public final class SystemRates implements State.Part {

  /** A system that stays away for longer is missing, not slow. */
  private static final double LONGEST_INTERVAL_SECONDS = 60.5;

  /**
   * This many equal steps establish a slower rate. A lossy link can drop every other frame for a
   * while.
   */
  private static final int STEPS_TO_SLOW_DOWN = 8;

  /**
   * One missing message is ignored if epochs are at most this far apart, since waiting costs
   * little.
   */
  private static final double MOMENT_SECONDS = 2.5;

  private static final double HALF_MINUTE_SECONDS = 30;
  private static final int UNKNOWN = 0;
  private static final int SYSTEMS = GnssSystem.ALL.size();

  // By system.
  private final long[] lastNanos = new long[SYSTEMS];
  private final int[] every = new int[SYSTEMS];
  private final int[] proposed = new int[SYSTEMS];
  private final int[] repeats = new int[SYSTEMS];

  /** The systems in the last epoch, as bits by ordinal. */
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
    int unscheduled = 0;
    int justMissed = 0;
    int slow = 0;
    for (int system = 0; system < SYSTEMS; system++) {
      int bit = 1 << system;
      boolean known = lastNanos[system] != 0;
      double seconds = secondsAway(system, epoch.time());
      if (seconds > LONGEST_INTERVAL_SECONDS && every[system] > 1 && repeats[system] == 1) {
        // The rate came from one step, and the system then vanished: it was a stray satellite.
        every[system] = UNKNOWN;
      }
      if ((systems & bit) != 0) {
        if (known && seconds <= LONGEST_INTERVAL_SECONDS) {
          learn(system, steps(seconds, intervalSeconds), (lastSystems & bit) != 0);
        }
        lastNanos[system] = epoch.time().nanos();
      } else if (known && isUnscheduled(system, seconds, intervalSeconds)) {
        unscheduled |= bit;
      } else if ((lastSystems & bit) != 0 && seconds <= MOMENT_SECONDS) {
        justMissed |= bit;
      }
      slow |= every[system] > 1 ? bit : 0;
    }
    lastSystems = systems;
    return (unscheduled | frozen | justMissed) == 0 && slow == 0
        ? Schedule.EVERY_EPOCH
        : new Schedule(
            unscheduled,
            frozen,
            justMissed,
            every,
            awaits(slow, unscheduled, epoch.time(), intervalSeconds));
  }

  /**
   * Whether the slow system whose turn it is this minute is absent now and due later in this half
   * minute.
   */
  private boolean awaits(int slow, int unscheduled, GpsTime time, double intervalSeconds) {
    if ((slow & unscheduled) == 0) {
      return false;
    }
    int remaining = slow;
    for (long turn = time.halfMinute() / 2 % Integer.bitCount(slow); turn > 0; turn--) {
      remaining ^= Integer.lowestOneBit(remaining);
    }
    int system = Integer.numberOfTrailingZeros(remaining);
    int past = steps(secondsAway(system, time), intervalSeconds) % every[system];
    // A half minute without that system waits equally long, so that sky scans stay evenly spaced.
    int epochs = (every[system] - past) % steps(HALF_MINUTE_SECONDS, intervalSeconds);
    return (unscheduled & 1 << system) != 0
        && epochs > 0
        && time.plusSeconds(epochs * intervalSeconds).halfMinute() == time.halfMinute();
  }

  private double secondsAway(int system, GpsTime time) {
    return (time.nanos() - lastNanos[system]) / 1e9;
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

  /**
   * Whether an absent system was not scheduled. One that has come only once has no known rate yet.
   */
  private boolean isUnscheduled(int system, double seconds, double intervalSeconds) {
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
