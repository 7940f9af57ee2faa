package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.List;
import java.util.stream.Stream;

/** All that is known of one kind of incident. A rule has no state: the stories hold that. */
interface IncidentRule {
  /** Two stations that fail together are often one site's, and prove nothing. */
  int FEWEST_STATIONS = SpatialScanStatistic.FEWEST;

  /** A station stays in an incident for this long after it was last hit, while it recovers. */
  int RECOVERY_WINDOWS = 3 * EvidenceWindows.PER_MINUTE;

  IncidentKind kind();

  /** Opens and confirms the stories of its kind, and names the stations that they hit. */
  void evaluate(EvidenceWindow window, OpenIncidents openIncidents);

  /** For how long a story stays open unconfirmed, so that a fault which pauses is told once. */
  default int lingerWindows() {
    return RECOVERY_WINDOWS;
  }

  /** The problems that a story accounts for at its stations. */
  List<ExplainedProblem> explains(OpenIncident incident);

  /** Whether such a problem is the station's own after all, although it came with the story. */
  default boolean isOwn(OpenIncident incident, SymptomFlag problem, long joinedWindow) {
    return false;
  }

  static List<ExplainedProblem> anyOf(Cause... causes) {
    return Stream.of(causes).map(cause -> new ExplainedProblem(cause.key(), null)).toList();
  }
}
