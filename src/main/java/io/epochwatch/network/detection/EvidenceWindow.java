package io.epochwatch.network.detection;

import io.epochwatch.qc.evidence.Evidence;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What all stations reported about the same 30 s: each one's position, the state of its stream and
 * its symptoms ({@link Evidence}). Every {@link IncidentRule} searches it for a fault that several
 * stations share, such as a jammer. Its lists are sorted by station name, so that results are
 * deterministic.
 */
final class EvidenceWindow {
  private final long number;
  private final List<StationEvidence> all = new ArrayList<>();
  private final Map<String, StationEvidence> byName = new HashMap<>();

  EvidenceWindow(long number, SortedMap<String, Evidence> evidence) {
    this.number = number;
    evidence.forEach((station, given) -> all.add(new StationEvidence(station, given)));
    all.forEach(station -> byName.put(station.name(), station));
  }

  long number() {
    return number;
  }

  List<StationEvidence> all() {
    return all;
  }

  @Nullable StationEvidence find(String station) {
    return byName.get(station);
  }

  /** Returns the stations that have a known position and meet the condition. */
  List<StationEvidence> placed(Predicate<StationEvidence> condition) {
    return all.stream().filter(station -> station.hasPlace() && condition.test(station)).toList();
  }

  /** Returns those of the named stations that sent evidence and have a known position. */
  List<StationEvidence> placed(Collection<String> stations) {
    return stations.stream()
        .map(byName::get)
        .filter(Objects::nonNull)
        .filter(StationEvidence::hasPlace)
        .toList();
  }

  /** Whether the flag is present and began at most this many windows ago. */
  boolean isFresh(@Nullable SymptomFlag flag, int windows) {
    return flag != null && number - flag.sinceWindow() <= windows;
  }
}
