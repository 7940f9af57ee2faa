package io.epochwatch.batch;

import io.epochwatch.network.detection.IncidentDetector;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.evidence.DataOrigin;
import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.report.NetworkReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds network incidents, such as regional interference, among the stations of one {@code check}.
 * It merges the stations' {@link EvidenceLog}s in time order, and passes each 30 s evidence window
 * to the {@link IncidentDetector} that the live monitor also uses.
 */
final class NetworkCheck implements AutoCloseable {
  /** The evidence of about forty station-days. */
  private static final long MOST_IN_MEMORY = 16 << 20;

  private final BlockStore store = new BlockStore(MOST_IN_MEMORY);
  private final PriorityQueue<EvidenceLog.Run> runs =
      new PriorityQueue<>(Comparator.comparingLong(EvidenceLog.Run::window));

  /** Returns an empty log, to be passed to {@link #add} when it is complete. Thread-safe. */
  EvidenceLog newLog(String station) {
    return new EvidenceLog(station, store);
  }

  void add(EvidenceLog log) {
    runs.addAll(log.finish());
  }

  /** Null if there was no time at which enough stations had data. */
  @Nullable NetworkReport findIncidents() throws IOException {
    List<Incident> events = new ArrayList<>();
    Map<DataOrigin, IncidentDetector> detectors = new EnumMap<>(DataOrigin.class);
    Set<String> compared = new HashSet<>();
    long comparedWindows = 0;
    long lastCompared = Long.MIN_VALUE;
    while (!runs.isEmpty()) {
      long window = runs.element().window();
      for (Map.Entry<DataOrigin, SortedMap<String, Evidence>> origin : take(window).entrySet()) {
        detectors
            .computeIfAbsent(origin.getKey(), key -> new IncidentDetector(key, events::add))
            .evaluate(window, origin.getValue());
        if (origin.getValue().size() >= IncidentDetector.FEWEST_STATIONS) {
          compared.addAll(origin.getValue().keySet());
          comparedWindows += window == lastCompared ? 0 : 1;
          lastCompared = window;
        }
      }
    }
    detectors.values().forEach(IncidentDetector::finish);
    return compared.isEmpty() ? null : new NetworkReport(compared.size(), comparedWindows, events);
  }

  private Map<DataOrigin, SortedMap<String, Evidence>> take(long window) throws IOException {
    Map<DataOrigin, SortedMap<String, Evidence>> byOrigin = new EnumMap<>(DataOrigin.class);
    while (!runs.isEmpty() && runs.element().window() == window) {
      EvidenceLog.Run run = runs.remove();
      Evidence evidence = run.take();
      byOrigin
          .computeIfAbsent(evidence.origin(), origin -> new TreeMap<>())
          .putIfAbsent(run.station, evidence);
      if (!run.isExhausted()) {
        runs.add(run);
      }
    }
    return byOrigin;
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
