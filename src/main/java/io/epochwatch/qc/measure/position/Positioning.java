package io.epochwatch.qc.measure.position;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.orbit.PointSolution;
import io.epochwatch.orbit.Pseudorange;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.qc.measure.result.Schedule;
import io.epochwatch.qc.state.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes a station's single point positions (fixes) at regular times, and provides the position
 * that the other measurements use. A fix from all systems together is made every 10 s of GPS time.
 * Each system alone gets one every 60 s, or every 300 s if epochs are 15 s or more apart.
 */
public final class Positioning implements State.Part {
  private static final long SECOND = GpsTime.NANOS_PER_SECOND;
  private static final long ALL_SYSTEMS_STEP = 10 * SECOND;
  private static final long FAST_DATA_STEP = 60 * SECOND;
  private static final long SLOW_DATA_STEP = 300 * SECOND;
  private static final long SLOW_DATA_INTERVAL = 14 * SECOND;

  /** Sound codes are good to about a metre. A tag that is 10 ms wrong adds about 3 m. */
  private static final double SUSPECT_RANGE_ERROR_METERS = 2;

  private final WorkingPosition working = new WorkingPosition();
  private final long chosenStepNanos;
  private long lastNanos;
  private boolean hadFix;

  /**
   * The systems that have had a fix, as bits by ordinal. A system's first fix is made without
   * waiting.
   */
  private int systemsWithFix;

  /** The result for the latest epoch alone, so it is not stored in snapshots. */
  private double tagErrorSeconds = Double.NaN;

  public Positioning() {
    this(0);
  }

  /** Takes the time between the fixes of each system alone; zero chooses it from the interval. */
  public Positioning(double systemStepSeconds) {
    chosenStepNanos = Math.max(0, Math.round(systemStepSeconds * SECOND));
  }

  /** Sets the position that the station declares. One that is not on the Earth counts as none. */
  public void declare(@Nullable Vector3 position) {
    working.declare(position);
  }

  /**
   * Returns this epoch's fixes, but puts them off for up to 10 s until an epoch has all systems.
   */
  public List<Fix> update(Epoch epoch, SatelliteGeometry geometry, Schedule schedule) {
    tagErrorSeconds = Double.NaN;
    boolean waits = !schedule.isFull() && epoch.time().nanos() - lastNanos < ALL_SYSTEMS_STEP;
    return waits ? List.of() : update(epoch, geometry);
  }

  /**
   * Returns this epoch's fixes, of which there are usually none. The all-system fix comes first.
   */
  public List<Fix> update(Epoch epoch, SatelliteGeometry geometry) {
    long nanos = epoch.time().nanos();
    boolean systemsDue = crosses(nanos, systemStepNanos(nanos - lastNanos));
    boolean due = systemsDue || !hadFix || crosses(nanos, ALL_SYSTEMS_STEP);
    lastNanos = nanos;
    if (!due) {
      return List.of();
    }
    List<Pseudorange> ranges = geometry.pseudoranges(epoch);
    List<Fix> fixes = new ArrayList<>();
    PointSolution together = PointPositioning.solve(epoch.time(), ranges, working.position());
    tagErrorSeconds = findTagErrorSeconds(epoch.time(), ranges, together);
    if (together == null && ranges.size() >= PointPositioning.MIN_SATELLITES) {
      // A phone's second band is often far worse than its first.
      together =
          PointPositioning.solve(
              epoch.time(), geometry.singleBandPseudoranges(epoch), working.position());
    }
    if (together != null) {
      hadFix = true;
      working.add(together.position(), together.sigmaMeters());
      fixes.add(Fix.of(epoch.time(), null, together));
    }
    for (int first = 0, end = 0; first < ranges.size(); first = end) {
      GnssSystem system = ranges.get(first).satellite().system();
      while (end < ranges.size() && ranges.get(end).satellite().system() == system) {
        end++;
      }
      if (systemsDue || (systemsWithFix & 1 << system.ordinal()) == 0) {
        fixSystem(epoch.time(), system, ranges.subList(first, end), fixes);
      }
    }
    return fixes;
  }

  /**
   * The position for computing elevations and ranges: the declared one while the fixes agree with
   * it, and otherwise their mean. It changes rarely, in steps.
   */
  public @Nullable Vector3 working() {
    return working.position();
  }

  /**
   * By how much the latest epoch's time tag is later than its codes show. Zero if they show no
   * error, and NaN if no fix was due.
   */
  public double tagErrorSeconds() {
    return tagErrorSeconds;
  }

  private double findTagErrorSeconds(
      GpsTime time, List<Pseudorange> ranges, @Nullable PointSolution fix) {
    Vector3 near = fix == null ? working.position() : fix.position();
    boolean fitsWell =
        fix != null
            && fix.excluded().isEmpty()
            && fix.sigmaMeters() < SUSPECT_RANGE_ERROR_METERS * fix.dop().position();
    return near == null || fitsWell ? 0 : PointPositioning.tagErrorSeconds(time, ranges, near);
  }

  /** Whether the fixes contradict the declared position. */
  public boolean contradictsDeclared() {
    return working.contradictsDeclared();
  }

  /** Whether the receiver travels, by some ten metres or more from fix to fix. */
  public boolean isMoving() {
    return working.isMoving();
  }

  @Override
  public void transfer(State state) {
    working.transfer(state);
    if (state.version() < 3) {
      state.of(0L); // Formats 1 and 2 stored the chosen step, which was always zero in a monitor.
    }
    lastNanos = state.of(lastNanos);
    hadFix = state.of(hadFix);
    systemsWithFix = state.of(systemsWithFix);
  }

  private void fixSystem(GpsTime time, GnssSystem system, List<Pseudorange> own, List<Fix> fixes) {
    PointSolution solution = PointPositioning.solve(time, own, working.position());
    if (solution != null) {
      systemsWithFix |= 1 << system.ordinal();
      fixes.add(Fix.of(time, system, solution));
    }
  }

  private long systemStepNanos(long intervalNanos) {
    if (chosenStepNanos > 0) {
      return chosenStepNanos;
    }
    return intervalNanos > SLOW_DATA_INTERVAL ? SLOW_DATA_STEP : FAST_DATA_STEP;
  }

  private boolean crosses(long nanos, long stepNanos) {
    return Math.floorDiv(nanos + GpsTime.TAG_TOLERANCE_NANOS, stepNanos)
        != Math.floorDiv(lastNanos + GpsTime.TAG_TOLERANCE_NANOS, stepNanos);
  }
}
