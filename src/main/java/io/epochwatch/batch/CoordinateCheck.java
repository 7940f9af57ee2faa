package io.epochwatch.batch;

import io.epochwatch.network.baseline.CoordinateEngine;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.phase.PhaseSnapshot;
import io.epochwatch.report.CoordinateReports;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/**
 * Checks the coordinates of the stations of one {@code check} against each other. It passes their
 * carrier phases, sampled every two minutes, to the {@link CoordinateEngine} that the live monitor
 * also uses.
 */
final class CoordinateCheck {
  private CoordinateCheck() {}

  static CoordinateReports run(WindowLogs<PhaseSnapshot> snapshots) throws IOException {
    CoordinateReports reports = new CoordinateReports();
    Map<DataOrigin, CoordinateEngine> engines = new EnumMap<>(DataOrigin.class);
    snapshots.readInOrder(
        (window, origin, records) ->
            engines
                .computeIfAbsent(origin, key -> new CoordinateEngine(reports::add))
                .evaluate(window, records));
    engines.values().forEach(CoordinateEngine::finish);
    return reports;
  }
}
