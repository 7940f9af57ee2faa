package io.epochwatch.qc.count;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.event.Slip;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Interruption;
import io.epochwatch.qc.measure.result.MultipathRows;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;

/**
 * The rules by which an epoch or a slip is added to a station's counts for a period (a {@link
 * Tally}). Summary events and the reports in Anubis's formats both count with these rules, so their
 * figures agree.
 */
public final class CountingRules {
  private static final int SATELLITES_FOR_A_FIX = 4;

  private CountingRules() {}

  static void epoch(Tally tally, CheckedEpoch checked, double maskDegrees) {
    continuity(tally, checked);
    Epoch epoch = checked.epoch();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      double elevation = checked.judgedElevationDegrees(slot);
      SystemTally system = tally.system(epoch.satellite(slot).system());
      tally.addElevation(elevation);
      if (checked.sky().isUnhealthy(slot)) {
        system.add(SystemTally.Count.UNHEALTHY_OBSERVATIONS, 1);
      } else if (Double.isNaN(checked.sky().elevationDegrees(slot))) {
        system.add(SystemTally.Count.WITHOUT_ORBIT, 1);
      }
      system.addIf(SystemTally.Count.OBSERVATIONS_ABOVE_MASK, !(elevation < maskDegrees));
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        signal(system.signal(epoch.signal(row)), checked, slot, row, maskDegrees);
      }
    }
  }

  /** Adds the counts that need no orbits: epochs, bands and interruptions. */
  public static void continuity(Tally tally, CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    tally.addEpoch(epoch.time());
    tally.addIf(Tally.Count.FROZEN_EPOCHS, checked.schedule().hasFrozen());
    for (int slot = 0, firstSlot = 0; slot < epoch.satelliteCount(); slot++) {
      GnssSystem system = epoch.satellite(slot).system();
      if (slot + 1 == epoch.satelliteCount() || epoch.satellite(slot + 1).system() != system) {
        system(tally.system(system), checked, firstSlot, slot + 1);
        firstSlot = slot + 1;
      }
    }
  }

  /** QZSS and SBAS only add to other systems, so nobody expects four of their satellites. */
  public static boolean augments(GnssSystem system) {
    return system == GnssSystem.QZSS || system == GnssSystem.SBAS;
  }

  public static void slip(SystemTally tally, Slip slip, boolean aboveMask) {
    tally.add(SystemTally.Count.SLIPS, 1);
    tally.addIf(SystemTally.Count.FLAGGED_SLIPS, slip.flagged());
    tally.addIf(SystemTally.Count.DETECTED_SLIPS, slip.detected());
    tally.addIf(SystemTally.Count.SLIPS_ABOVE_MASK, aboveMask);
    for (Slip.Size size : slip.sizes()) {
      tally.signal(size.signal()).add(SignalTally.Count.SLIPS, 1);
    }
  }

  /**
   * Counts the satellites of one system, which are in the slots from {@code firstSlot} up to but
   * excluding {@code endSlot}.
   */
  private static void system(SystemTally tally, CheckedEpoch checked, int firstSlot, int endSlot) {
    Epoch epoch = checked.epoch();
    int dualCodes = 0;
    int dualPhases = 0;
    for (int slot = firstSlot; slot < endSlot; slot++) {
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        Interruption resumed = checked.tracking().interruption(row);
        if (resumed != null) {
          tally.signal(epoch.signal(row)).add(countOf(resumed), 1);
        }
      }
      dualCodes += checked.codeBands(slot) >= 2 ? 1 : 0;
      dualPhases += checked.phaseBands(slot) >= 2 ? 1 : 0;
    }
    int satellites = endSlot - firstSlot;
    boolean augments = augments(epoch.satellite(firstSlot).system());
    boolean fewCodes = !augments && dualCodes < SATELLITES_FOR_A_FIX;
    boolean fewPhases = !augments && dualPhases < SATELLITES_FOR_A_FIX;
    tally.add(SystemTally.Count.EPOCHS, 1);
    tally.addIf(SystemTally.Count.USABLE_EPOCHS, !fewCodes && !fewPhases);
    tally.addIf(SystemTally.Count.FEW_CODE_EPOCHS, fewCodes);
    tally.addIf(SystemTally.Count.FEW_PHASE_EPOCHS, fewPhases);
    tally.add(SystemTally.Count.SINGLE_BAND_CODES, satellites - dualCodes);
    tally.add(SystemTally.Count.SINGLE_BAND_PHASES, satellites - dualPhases);
    tally.add(SystemTally.Count.OBSERVATIONS, satellites);
  }

  private static SignalTally.Count countOf(Interruption interruption) {
    return switch (interruption) {
      case EPOCH -> SignalTally.Count.EPOCH_INTERRUPTIONS;
      case SATELLITE -> SignalTally.Count.SATELLITE_INTERRUPTIONS;
      case SIGNAL -> SignalTally.Count.SIGNAL_INTERRUPTIONS;
    };
  }

  private static void signal(
      SignalTally tally, CheckedEpoch checked, int slot, int row, double maskDegrees) {
    Epoch epoch = checked.epoch();
    double elevation = checked.judgedElevationDegrees(slot);
    tally.addSatellite(epoch.satellite(slot));
    tally.addIf(SignalTally.Count.CODES, epoch.hasCode(row));
    tally.addIf(SignalTally.Count.PHASES, epoch.hasPhase(row));
    if (checked.tracking().observed(row)) {
      tally.add(SignalTally.Count.OBSERVED, 1);
      tally.addIf(SignalTally.Count.OBSERVED_ABOVE_MASK, elevation >= maskDegrees);
      tally.addIf(SignalTally.Count.WITHOUT_ELEVATION, !(elevation >= 0));
    }
    if (!(elevation < maskDegrees)) {
      tally.cn0DbHz().add(epoch.cn0DbHz(row));
      MultipathRows multipath = checked.multipath();
      tally.addIf(SignalTally.Count.MULTIPATH_OUTLIERS, multipath.isOutlier(row));
      if (multipath.hasNewShort(row)) {
        tally.shortMultipathMeters().add(multipath.shortMeters(row));
      }
      if (multipath.hasNewLong(row)) {
        tally.longMultipathMeters().add(multipath.longMeters(row));
      }
    }
  }
}
