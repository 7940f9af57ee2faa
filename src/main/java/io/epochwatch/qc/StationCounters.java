package io.epochwatch.qc;

import io.epochwatch.qc.count.GradeCounter;
import io.epochwatch.qc.count.PeriodTallies;
import io.epochwatch.qc.event.ClockJump;
import io.epochwatch.qc.event.Displacement;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.event.Gap;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.timing.SystemRates;
import io.epochwatch.qc.measure.tracking.Completeness;
import io.epochwatch.qc.measure.tracking.Tracking;
import io.epochwatch.qc.state.Section;
import io.epochwatch.qc.tally.Tally;
import java.util.List;

/**
 * Adds each epoch, gap, slip, clock jump and displacement of one station to the tally of the
 * present hour. The engine calls only this class, which keeps three kinds of count: those for
 * summaries, those on which the station is graded, and the signals that it should have delivered.
 */
final class StationCounters {
  final PeriodTallies periods = new PeriodTallies();
  final GradeCounter grading;

  private final Completeness completeness = new Completeness();
  private final SatelliteGeometry geometry;
  private final Tracking tracking;

  StationCounters(SatelliteGeometry geometry, Tracking tracking, double gradedMaskDegrees) {
    grading = new GradeCounter(gradedMaskDegrees);
    this.geometry = geometry;
    this.tracking = tracking;
  }

  void epoch(CheckedEpoch checked, boolean foreignStrengths, double maskDegrees) {
    periods.add(Tally.Count.FOREIGN_STRENGTH_EPOCHS, foreignStrengths ? 1 : 0);
    periods.add(checked, maskDegrees);
    grading.add(checked, maskDegrees, periods.hour());
    completeness.expect(checked, tracking, geometry, maskDegrees, periods.hour());
  }

  /** Returns the number of signals above the mask that the gap left out. */
  long gap(Gap gap, SystemRates rates, double maskDegrees) {
    periods.add(gap);
    return completeness.expect(gap, rates, tracking, geometry, maskDegrees, periods.hour());
  }

  void discontinuity(Finding finding, double maskDegrees) {
    if (finding instanceof Slip slip) {
      double elevation = geometry.elevationDegrees(slip.satellite(), slip.time());
      periods.add(slip, !(elevation < maskDegrees));
      grading.add(slip, periods.hour());
    } else if (finding instanceof ClockJump) {
      periods.add(Tally.Count.CLOCK_JUMPS, 1);
    } else if (finding instanceof Displacement) {
      periods.add(Tally.Count.DISPLACEMENTS, 1);
    }
  }

  List<Section> sections() {
    return List.of(
        new Section("completeness", completeness),
        new Section("periods", periods),
        new Section("grades", grading));
  }
}
