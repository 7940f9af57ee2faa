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

/** Finds the incidents among stations that were checked one after another. */
final class NetworkCheck implements AutoCloseable {
  /** The evidence of about forty station-days. */
  private static final long MOST_IN_MEMORY = 16 << 20;

  private final BlockStore store = new BlockStore(MOST_IN_MEMORY);
  private final PriorityQueue<EvidenceLog.Run> runs =
      new PriorityQueue<>(Comparator.comparingLong(EvidenceLog.Run::round));

  /** A log that counts once it has been {@linkplain #add added}. Any thread may ask. */
  EvidenceLog newLog(String station) {
    return new EvidenceLog(station, store);
  }

  void add(EvidenceLog log) {
    runs.addAll(log.finish());
  }

  /** Null if there was no time at which enough stations had data. */
  @Nullable NetworkReport judge() throws IOException {
    List<Incident> events = new ArrayList<>();
    Map<DataOrigin, IncidentDetector> inquiries = new EnumMap<>(DataOrigin.class);
    Set<String> compared = new HashSet<>();
    long comparedRounds = 0;
    long lastCompared = Long.MIN_VALUE;
    while (!runs.isEmpty()) {
      long round = runs.element().round();
      for (Map.Entry<DataOrigin, SortedMap<String, Evidence>> realm : take(round).entrySet()) {
        inquiries
            .computeIfAbsent(realm.getKey(), key -> new IncidentDetector(key, events::add))
            .evaluate(round, realm.getValue());
        if (realm.getValue().size() >= IncidentDetector.FEWEST_STATIONS) {
          compared.addAll(realm.getValue().keySet());
          comparedRounds += round == lastCompared ? 0 : 1;
          lastCompared = round;
        }
      }
    }
    inquiries.values().forEach(IncidentDetector::finish);
    return compared.isEmpty() ? null : new NetworkReport(compared.size(), comparedRounds, events);
  }

  private Map<DataOrigin, SortedMap<String, Evidence>> take(long round) throws IOException {
    Map<DataOrigin, SortedMap<String, Evidence>> byRealm = new EnumMap<>(DataOrigin.class);
    while (!runs.isEmpty() && runs.element().round() == round) {
      EvidenceLog.Run run = runs.remove();
      Evidence evidence = run.take();
      byRealm
          .computeIfAbsent(evidence.origin(), realm -> new TreeMap<>())
          .putIfAbsent(run.station, evidence);
      if (!run.isSpent()) {
        runs.add(run);
      }
    }
    return byRealm;
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
