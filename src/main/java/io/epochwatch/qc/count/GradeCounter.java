package io.epochwatch.qc.count;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Continuity;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.tally.MainBands;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Counts the observations, slips and multipath values on which a station is graded. Only the {@link
 * MainBands} of healthy satellites above the graded elevation mask count. A slip counts only if the
 * phase shows a jump, and not if the receiver merely flags it.
 */
public final class GradeCounter implements State.Part {
  /** The customary mask for grading. Below it even a perfect site has slips and multipath. */
  public static final double USUAL_MASK_DEGREES = 10;

  /**
   * By satellite, the bit set of the bands that were graded at its last epoch; zero while it is
   * below the mask.
   */
  private final short[] bands = new short[Satellite.COUNT];

  private final double chosenMaskDegrees;

  /** Takes the mask that the user asked for, or NaN for the usual one. */
  public GradeCounter(double chosenMaskDegrees) {
    this.chosenMaskDegrees = chosenMaskDegrees;
  }

  /** Returns the mask for grading, given the elevation mask in the station's settings. */
  public double maskDegrees(double ownMaskDegrees) {
    return Double.isNaN(chosenMaskDegrees)
        ? Math.max(USUAL_MASK_DEGREES, ownMaskDegrees)
        : chosenMaskDegrees;
  }

  public void add(CheckedEpoch checked, double ownMaskDegrees, Tally tally) {
    Epoch epoch = checked.epoch();
    for (int first = 0, end = 0; first < epoch.satelliteCount(); first = end) {
      GnssSystem system = epoch.satellite(first).system();
      while (end < epoch.satelliteCount() && epoch.satellite(end).system() == system) {
        end++;
      }
      if (system != GnssSystem.SBAS) {
        addSystem(checked, first, end, maskDegrees(ownMaskDegrees), tally.system(system));
      }
    }
  }

  private void addSystem(
      CheckedEpoch checked, int first, int end, double maskDegrees, SystemTally tally) {
    Epoch epoch = checked.epoch();
    double clockMeters = Double.NaN;
    double maskRangeMeters = Double.NaN;
    for (int slot = first; slot < end; slot++) {
      double elevation = checked.sky().elevationDegrees(slot);
      boolean low = elevation < maskDegrees;
      if (Double.isNaN(elevation)) {
        if (Double.isNaN(clockMeters)) {
          clockMeters = RangeMask.clockMeters(epoch, first, end);
          maskRangeMeters = RangeMask.rangeMeters(epoch.satellite(slot).system(), maskDegrees);
        }
        low = RangeMask.isLow(epoch, slot, clockMeters, maskRangeMeters);
      }
      boolean graded = !low && !checked.sky().isUnhealthy(slot);
      bands[epoch.satellite(slot).index()] =
          (short) (graded ? addSatellite(checked, slot, tally) : 0);
    }
  }

  /** Counts one satellite at one epoch, and returns the bit set of its main bands. */
  private static int addSatellite(CheckedEpoch checked, int slot, SystemTally tally) {
    Epoch epoch = checked.epoch();
    Continuity continuity = checked.continuity();
    int present = 0;
    int compared = 0;
    int measured = 0;
    for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
      int band = MainBands.bit(epoch.signal(row));
      present |= epoch.hasPhase(row) ? band : 0;
      compared |=
          (continuity.usable(row) && !continuity.startsArc(row)) || continuity.isPending(row)
              ? band
              : 0;
      measured |= checked.multipath().hasNewLong(row) ? band : 0;
    }
    int main = MainBands.among(epoch.satellite(slot).system(), present);
    tally.addIf(SystemTally.Count.GRADED_OBSERVATIONS, (compared & main) != 0);
    // Smoothing hides most of the multipath, so such codes must not pass the grade.
    boolean smoothed = checked.signs().rover().isSmoothed(epoch.satellite(slot).system());
    for (int row = epoch.firstRow(slot);
        (measured & main) != 0 && !smoothed && row < epoch.endRow(slot);
        row++) {
      if (checked.multipath().hasNewLong(row) && (MainBands.bit(epoch.signal(row)) & main) != 0) {
        tally
            .signal(epoch.signal(row))
            .gradedMultipathMeters()
            .add(checked.multipath().longMeters(row));
      }
    }
    return main;
  }

  /** Counts a slip. Call it after adding the slip's epoch and before adding the next one. */
  public void add(Slip slip, Tally tally) {
    tally
        .system(slip.satellite().system())
        .addIf(SystemTally.Count.GRADED_SLIPS, !gradedJumps(slip).isEmpty());
  }

  /**
   * Returns the graded signals whose phase jumped. The list is empty if the slip does not count for
   * the grade.
   */
  public List<Signal> gradedJumps(Slip slip) {
    List<Signal> jumped = new ArrayList<>();
    for (Slip.Size size : slip.sizes()) {
      Long cycles = size.cycles();
      if (slip.detected()
          && (cycles == null || cycles != 0)
          && isGraded(slip.satellite(), size.signal())) {
        jumped.add(size.signal());
      }
    }
    return jumped;
  }

  /**
   * Whether the satellite was healthy and above the mask at its last epoch. SBAS never is graded.
   */
  public boolean isGraded(Satellite satellite) {
    return bands[satellite.index()] != 0;
  }

  /** Whether this signal counted for the grades at the satellite's last epoch. */
  public boolean isGraded(Satellite satellite, Signal signal) {
    return (bands[satellite.index()] & MainBands.bit(signal)) != 0;
  }

  @Override
  public void transfer(State state) {
    List<Satellite> graded =
        IntStream.range(0, bands.length)
            .filter(index -> bands[index] != 0)
            .mapToObj(Satellite::ofIndex)
            .toList();
    for (Satellite satellite : state.list(graded, Satellite.ofIndex(0), State::of)) {
      bands[satellite.index()] = (short) state.of(bands[satellite.index()]);
    }
  }
}
