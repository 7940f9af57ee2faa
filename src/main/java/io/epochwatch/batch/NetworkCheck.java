package io.epochwatch.batch;

import io.epochwatch.network.detection.IncidentDetector;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.report.NetworkReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds network incidents, such as regional interference, among the stations of one {@code check}.
 * It passes the symptoms that they report for each 30 s window to the {@link IncidentDetector} that
 * the live monitor also uses.
 */
final class NetworkCheck {
  private final List<Incident> events = new ArrayList<>();
  private final Map<DataOrigin, IncidentDetector> detectors = new EnumMap<>(DataOrigin.class);
  private final Set<String> compared = new HashSet<>();
  private long comparedWindows;
  private long lastCompared = Long.MIN_VALUE;

  private NetworkCheck() {}

  /** Null if there was no time at which enough stations had data. */
  static @Nullable NetworkReport findIncidents(WindowLogs<Evidence> evidence) throws IOException {
    NetworkCheck check = new NetworkCheck();
    evidence.readInOrder(check::evaluate);
    check.detectors.values().forEach(IncidentDetector::finish);
    return check.compared.isEmpty()
        ? null
        : new NetworkReport(check.compared.size(), check.comparedWindows, check.events);
  }

  private void evaluate(long window, DataOrigin origin, SortedMap<String, Evidence> evidence) {
    detectors
        .computeIfAbsent(origin, key -> new IncidentDetector(key, events::add))
        .evaluate(window, evidence);
    if (evidence.size() >= IncidentDetector.FEWEST_STATIONS) {
      compared.addAll(evidence.keySet());
      comparedWindows += window == lastCompared ? 0 : 1;
      lastCompared = window;
    }
  }
}
