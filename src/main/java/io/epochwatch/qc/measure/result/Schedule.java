package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.GnssSystem;

/**
 * Which systems were due at an epoch. A stream may send one system less often than another. At the
 * epochs between its own, such a system's absence means nothing: a check passes over it.
 */
public final class Schedule {

  /** Every system is due at every epoch, as at nearly all stations. */
  public static final Schedule EVERY_EPOCH =
      new Schedule(0, 0, 0, new int[GnssSystem.ALL.size()], false);

  private final int resting;
  private final int frozen;
  private final int justMissed;
  private final int[] every;
  private final boolean awaitsSlowerSystem;

  /**
   * @param resting a bit, by ordinal, for each system that is not due
   * @param frozen likewise for each whose values were set aside as repeats
   * @param justMissed likewise for each that came a moment ago and is missing for the first time
   * @param every by ordinal: see {@link #every}; zero stands for one
   */
  public Schedule(
      int resting, int frozen, int justMissed, int[] every, boolean awaitsSlowerSystem) {
    this.awaitsSlowerSystem = awaitsSlowerSystem;
    this.justMissed = justMissed;
    this.frozen = frozen;
    this.resting = resting;
    this.every = every.clone();
  }

  /**
   * For judging: true for a system that is in the epoch, and for one whose absence says something
   * about reception. A frozen system does not, nor does one lost message of a fast stream.
   */
  public boolean isDue(GnssSystem system) {
    return ((resting | frozen | justMissed) & 1 << system.ordinal()) == 0;
  }

  /** For counting: whether this is one of the system's own epochs, whatever became of it. */
  public boolean isOwed(GnssSystem system) {
    return (resting & 1 << system.ordinal()) == 0;
  }

  /** Whether the system came with the values of its last epoch, and was taken out of this one. */
  public boolean isFrozen(GnssSystem system) {
    return (frozen & 1 << system.ordinal()) != 0;
  }

  public boolean hasFrozen() {
    return frozen != 0;
  }

  /** Whether this is an epoch of every system, however slow. */
  public boolean isFull() {
    return (resting | justMissed) == 0;
  }

  /**
   * Whether what is done once in a half minute should wait, because a slower system is still to
   * come within it. Slower systems that never come together take turns by the minute.
   */
  public boolean awaitsSlowerSystem() {
    return awaitsSlowerSystem;
  }

  /** The system's interval, in intervals of the station. */
  public int every(GnssSystem system) {
    return Math.max(1, every[system.ordinal()]);
  }
}
