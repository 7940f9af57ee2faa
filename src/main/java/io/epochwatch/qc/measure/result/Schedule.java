package io.epochwatch.qc.measure.result;

import io.epochwatch.gnss.GnssSystem;

/**
 * Says which satellite systems were expected at an epoch. A stream may send one system less often
 * than another, such as GPS every second and BeiDou every five. Checks use this class so that they
 * do not take a slower system for missing at the epochs in between.
 */
public final class Schedule {

  /** Every system is due at every epoch, as at nearly all stations. */
  public static final Schedule EVERY_EPOCH =
      new Schedule(0, 0, 0, new int[GnssSystem.ALL.size()], false);

  private final int unscheduled;
  private final int frozen;
  private final int justMissed;
  private final int[] every;
  private final boolean awaitsSlowerSystem;

  /**
   * Creates a schedule. Each set of systems has one bit per ordinal.
   *
   * @param unscheduled the systems that are not scheduled at this epoch
   * @param frozen the systems that were removed because they repeated their last values
   * @param justMissed the systems that were in the last epoch, a moment ago, and are missing now
   * @param every each system's interval as in {@link #every}, by ordinal; zero means one
   */
  public Schedule(
      int unscheduled, int frozen, int justMissed, int[] every, boolean awaitsSlowerSystem) {
    this.awaitsSlowerSystem = awaitsSlowerSystem;
    this.justMissed = justMissed;
    this.frozen = frozen;
    this.unscheduled = unscheduled;
    this.every = every.clone();
  }

  /**
   * Whether health checks should evaluate the system at this epoch. That is so if it is present, or
   * if its absence indicates a reception problem. It is not so for a frozen system, or for a single
   * lost message of a fast stream.
   */
  public boolean isDue(GnssSystem system) {
    return ((unscheduled | frozen | justMissed) & 1 << system.ordinal()) == 0;
  }

  /** Whether the system should have been in this epoch, going by its rate. Counters use this. */
  public boolean isScheduled(GnssSystem system) {
    return (unscheduled & 1 << system.ordinal()) == 0;
  }

  /** Whether the system came with the values of its last epoch, and was taken out of this one. */
  public boolean isFrozen(GnssSystem system) {
    return (frozen & 1 << system.ordinal()) != 0;
  }

  public boolean hasFrozen() {
    return frozen != 0;
  }

  /** Whether no system is between two of its epochs or has just lost a message. */
  public boolean isFull() {
    return (unscheduled | justMissed) == 0;
  }

  /**
   * Whether work that is done every 30 s, such as the sky scan, should wait for a slower system
   * that is still to come in this half minute. Slow systems that never coincide take turns, a
   * minute each.
   */
  public boolean awaitsSlowerSystem() {
    return awaitsSlowerSystem;
  }

  /** The system's interval, in intervals of the station. */
  public int every(GnssSystem system) {
    return Math.max(1, every[system.ordinal()]);
  }
}
