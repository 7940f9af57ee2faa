package io.epochwatch.report;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import io.epochwatch.qc.measure.result.Fix;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Detects a GNSS that never gives a position of its own although it has enough satellites, as when
 * its ranges or orbits are wrong. The report gets a note for each such system.
 */
final class MissingFixes {

  /** Above the mask of a fix, with a margin. */
  private static final double LOWEST_DEGREES = 15;

  /** More than a fix needs, so that one bad satellite does not prevent it. */
  private static final int SATELLITES_FOR_A_SURE_FIX = 6;

  private static final double SECONDS_FOR_A_SURE_FIX = 120;

  /** Fixes are tried less often in slow data, so one epoch counts for at most this long. */
  private static final double MOST_SECONDS_PER_EPOCH = 5;

  private final Set<GnssSystem> fixed = EnumSet.noneOf(GnssSystem.class);

  /** By system, until its first fix: for how long it has had enough satellites. */
  private final double[] ampleSeconds = new double[GnssSystem.ALL.size()];

  private final int[] satellites = new int[ampleSeconds.length];

  void add(CheckedEpoch checked) {
    for (Fix fix : checked.fixes()) {
      if (fix.system() != null) {
        fixed.add(fix.system());
      }
    }
    Epoch epoch = checked.epoch();
    Arrays.fill(satellites, 0);
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      GnssSystem system = epoch.satellite(slot).system();
      if (!fixed.contains(system)
          && checked.sky().hasModel(slot)
          && checked.judgedElevationDegrees(slot) >= LOWEST_DEGREES
          && ++satellites[system.ordinal()] == SATELLITES_FOR_A_SURE_FIX
          && checked.intervalSeconds() > 0) {
        ampleSeconds[system.ordinal()] +=
            Math.min(checked.intervalSeconds(), MOST_SECONDS_PER_EPOCH);
      }
    }
  }

  List<String> notes() {
    return GnssSystem.ALL.stream()
        .filter(
            system ->
                !fixed.contains(system) && ampleSeconds[system.ordinal()] >= SECONDS_FOR_A_SURE_FIX)
        .map(
            system ->
                system.displayName()
                    + " gives no position although it has enough satellites: its ranges, time tags or orbits are wrong.")
        .toList();
  }
}
