package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.DataFlow;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The incident rule for a failed NTRIP caster. It opens an incident when more than half of a
 * caster's stations, and at least three, stop within two minutes of each other. Stations that had
 * stopped earlier are not counted, and keep their own outage alerts.
 */
final class CasterRule implements IncidentRule {

  /**
   * Stations must stop within this time. It covers the 90 s that a station with a 30 s interval
   * takes to be declared down.
   */
  private static final int TOGETHER_WINDOWS = 2 * EvidenceWindows.PER_MINUTE;

  @Override
  public IncidentKind kind() {
    return IncidentKind.CASTER;
  }

  /** One minute, because the streams come back one by one as each link retries. */
  @Override
  public int lingerWindows() {
    return EvidenceWindows.PER_MINUTE;
  }

  @Override
  public List<ExplainedProblem> explains(OpenIncident incident) {
    return IncidentRule.anyOf(Cause.STREAM_DOWN, Cause.MISSING_EPOCHS, Cause.LATENCY);
  }

  @Override
  public void evaluate(EvidenceWindow window, OpenIncidents openIncidents) {
    Map<String, List<StationEvidence>> byCaster = new TreeMap<>();
    for (StationEvidence station : window.all()) {
      if (!station.evidence().caster().isEmpty()) {
        byCaster
            .computeIfAbsent(station.evidence().caster(), name -> new ArrayList<>())
            .add(station);
      }
    }
    byCaster.forEach(
        (caster, stations) -> evaluate(caster, stations, window.number(), openIncidents));
  }

  private void evaluate(
      String caster, List<StationEvidence> stations, long window, OpenIncidents openIncidents) {
    OpenIncident incident = openIncidents.find(kind(), caster);
    long earliest = (incident == null ? window : incident.sinceWindow()) - TOGETHER_WINDOWS;
    List<StationEvidence> stopped =
        stations.stream().filter(one -> hasStopped(one) && since(one) >= earliest).toList();
    long streaming = stations.stream().filter(one -> !hasStopped(one)).count();
    boolean anyDown = stopped.stream().anyMatch(one -> one.evidence().flow() == DataFlow.DOWN);
    if (stopped.size() <= streaming
        || (incident == null && (stopped.size() < FEWEST_STATIONS || !anyDown))) {
      return;
    }
    OpenIncident own = incident == null ? openIncidents.open(kind(), caster) : incident;
    stopped.forEach(one -> own.hit(one.name(), since(one), window));
    own.confirm(
        window,
        Text.count(stopped.size())
            + " of the "
            + Text.count(stopped.size() + streaming, "station")
            + " on "
            + caster
            + " stopped together",
        stopped.size());
  }

  private static boolean hasStopped(StationEvidence station) {
    return station.evidence().flow() == DataFlow.FAILING
        || station.evidence().flow() == DataFlow.DOWN;
  }

  private static long since(StationEvidence station) {
    return station.evidence().window() - station.evidence().stoppedWindows();
  }
}
