package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import java.util.List;
import java.util.stream.Stream;

/**
 * Detects one kind of fault that several stations share (an incident), such as interference or a
 * caster outage, in the symptoms that they report every 30 s, and says which station problems it
 * explains. Rules are stateless: what lasts from one window to the next is kept in {@link
 * OpenIncidents}.
 */
interface IncidentRule {

  /** An incident needs three stations, because two that fail together are often on one site. */
  int FEWEST_STATIONS = SpatialScanStatistic.FEWEST;

  /**
   * A station stays in an incident for this long after it was last affected, while its problems
   * clear.
   */
  int RECOVERY_WINDOWS = 3 * EvidenceWindows.PER_MINUTE;

  IncidentKind kind();

  /**
   * Opens or confirms the incidents of this kind that the window shows, and records the affected
   * stations.
   */
  void evaluate(EvidenceWindow window, OpenIncidents openIncidents);

  /**
   * How long an incident stays open without confirmation, so that an intermittent fault is reported
   * once.
   */
  default int lingerWindows() {
    return RECOVERY_WINDOWS;
  }

  /** Returns the kinds of problem that the incident explains at its stations. */
  List<ExplainedProblem> explains(OpenIncident incident);

  /**
   * Whether a station's problem has a local cause, although it is of a kind that the incident
   * explains.
   */
  default boolean isOwn(OpenIncident incident, SymptomFlag problem, long joinedWindow) {
    return false;
  }

  static List<ExplainedProblem> anyOf(Cause... causes) {
    return Stream.of(causes).map(cause -> new ExplainedProblem(cause.key(), null)).toList();
  }
}
