package io.epochwatch.qc.tally;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one station over a period: epochs, gaps and the like, with a {@link SystemTally}
 * for each GNSS. Tallies of successive periods can be added, so one type serves summary events, the
 * status and reports.
 */
public final class Tally extends Counts<Tally.Count> {
  /** What is counted for the station as a whole. */
  public enum Count {
    EPOCHS,
    MISSED_EPOCHS,
    GAPS,
    /** Gaps of more than {@code PeriodTallies.LONG_GAP_SECONDS}. */
    LONG_GAPS,
    /**
     * Runs of data shorter than {@code PeriodTallies.SHORT_PIECE_SECONDS} that ended in a long gap.
     */
    SHORT_PIECES,
    CLOCK_JUMPS,
    DISPLACEMENTS,
    /** Epochs that were left out because their time tag was repeated or out of order. */
    STALE_EPOCHS,
    /** Epochs that the station delivered and the pipeline dropped. */
    DROPPED_EPOCHS,
    /** Epochs in which a system only repeated its last values, and was left out. */
    FROZEN_EPOCHS,
    /** Epochs whose strengths were not in dB-Hz, and were left out. */
    FOREIGN_STRENGTH_EPOCHS
  }

  private static final EnumDictionary<Count> COUNTS =
      new EnumDictionary<>(
          Count.class,
          "EPOCHS",
          "MISSED_EPOCHS",
          "GAPS",
          "LONG_GAPS",
          "SHORT_PIECES",
          "CLOCK_JUMPS",
          "DISPLACEMENTS",
          "STALE_EPOCHS",
          "DROPPED_EPOCHS");

  private final @Nullable SystemTally[] systems = new SystemTally[GnssSystem.ALL.size()];
  private GpsTime first = new GpsTime(0);
  private GpsTime last = new GpsTime(0);
  private double minElevationDegrees = Double.POSITIVE_INFINITY;

  public Tally() {
    super(COUNTS);
  }

  /** The first epoch's time tag, if there was an epoch. */
  public GpsTime first() {
    return first;
  }

  public GpsTime last() {
    return last;
  }

  /** The lowest elevation observed above the horizon; infinite without orbits. */
  public double minElevationDegrees() {
    return minElevationDegrees;
  }

  /** The systems that were observed or expected, in order. */
  public List<GnssSystem> systems() {
    List<GnssSystem> present = new ArrayList<>();
    for (GnssSystem system : GnssSystem.ALL) {
      if (systems[system.ordinal()] != null) {
        present.add(system);
      }
    }
    return present;
  }

  public SystemTally system(GnssSystem system) {
    SystemTally tally = systems[system.ordinal()];
    if (tally == null) {
      tally = new SystemTally();
      systems[system.ordinal()] = tally;
    }
    return tally;
  }

  public SignalTally signal(Signal signal) {
    return system(signal.system()).signal(signal);
  }

  /** The sum over all systems of their {@link SystemTally#leadSignal}. */
  public SignalTally leadSignals() {
    SignalTally sum = new SignalTally();
    for (GnssSystem system : systems()) {
      sum.addAll(system(system).leadSignal());
    }
    return sum;
  }

  public void addEpoch(GpsTime time) {
    first = count(Count.EPOCHS) == 0 ? time : first;
    last = time;
    add(Count.EPOCHS, 1);
  }

  /** Updates the lowest elevation. One that is unknown or below the horizon is ignored. */
  public void addElevation(double degrees) {
    if (degrees >= 0 && degrees < minElevationDegrees) {
      minElevationDegrees = degrees;
    }
  }

  /** Adds the period that follows. */
  public void addAll(Tally later) {
    if (later.count(Count.EPOCHS) > 0) {
      first = count(Count.EPOCHS) == 0 ? later.first : first;
      last = later.last;
    }
    addCounts(later);
    minElevationDegrees = Math.min(minElevationDegrees, later.minElevationDegrees);
    for (GnssSystem system : later.systems()) {
      system(system).addAll(later.system(system));
    }
  }

  @Override
  public void transfer(State state) {
    super.transfer(state);
    state.sparse(systems, index -> new SystemTally());
    first = state.of(first);
    last = state.of(last);
    minElevationDegrees = state.of(minElevationDegrees);
  }
}
