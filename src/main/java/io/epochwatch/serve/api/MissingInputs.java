package io.epochwatch.serve.api;

import io.epochwatch.advice.MissingInput;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import java.util.ArrayList;
import java.util.List;

/** Tells from a station's status what its data lacks, and so which of its checks are off. */
final class MissingInputs {
  private MissingInputs() {}

  /** Empty while the station has no current satellites. */
  static List<MissingInput> of(StationView view) {
    StationStatus status = view.status();
    List<MissingInput> missing = new ArrayList<>();
    if (!view.hasCurrentValues() || status.satellites().isEmpty()) {
      return missing;
    }
    // A stream sends its ephemerides one after another during the warm-up.
    if (view.condition() != StationCondition.WARMING_UP && lacksOrbits(status.satellites())) {
      missing.add(MissingInput.ORBITS);
    }
    if (status.systems().stream().noneMatch(MissingInputs::hasTwoBands)) {
      missing.add(MissingInput.SECOND_BAND);
    }
    if (status.satellites().stream().allMatch(satellite -> satellite.cn0DbHz() == null)) {
      missing.add(MissingInput.SIGNAL_STRENGTH);
    }
    return missing;
  }

  /** Whether too few satellites have an orbit for a position, and most have none. */
  private static boolean lacksOrbits(List<StationStatus.SatelliteStatus> satellites) {
    long placed = satellites.stream().filter(each -> each.elevationDegrees() != null).count();
    return placed < PointPositioning.MIN_SATELLITES && 2 * placed < satellites.size();
  }

  /** A signal's name begins with the number of its band, as in {@code 2W}. */
  private static boolean hasTwoBands(StationStatus.SystemStatus system) {
    return system.signals().stream()
            .flatMapToInt(each -> each.signal().chars().limit(1))
            .distinct()
            .count()
        > 1;
  }
}
