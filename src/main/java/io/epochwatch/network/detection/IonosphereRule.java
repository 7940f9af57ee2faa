package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The incident rule for a disturbed ionosphere. It opens an incident when at least three
 * neighbouring stations have a high rate of TEC index (ROTI), and the {@link SpatialScanStatistic}
 * shows that this is not chance.
 */
final class IonosphereRule implements IncidentRule {

  /**
   * The incident stays open through pauses this long, because irregular patches drift across the
   * paths one after another.
   */
  private static final int LINGER_WINDOWS = 10 * EvidenceWindows.PER_MINUTE;

  /**
   * Stations are ignored for this long after a flare. ROTI covers the last five minutes, and the
   * flare's TEC needs time to fall.
   */
  private static final int AFTER_FLARE_WINDOWS = 15 * EvidenceWindows.PER_MINUTE;

  @Override
  public IncidentKind kind() {
    return IncidentKind.IONOSPHERE;
  }

  @Override
  public int lingerWindows() {
    return LINGER_WINDOWS;
  }

  /** C/N0 drops are not explained, so a jammer is still reported during a storm. */
  @Override
  public List<ExplainedProblem> explains(OpenIncident incident) {
    return IncidentRule.anyOf(Cause.SLIP_BURST, Cause.MULTIPATH_RISE);
  }

  @Override
  public void evaluate(EvidenceWindow window, OpenIncidents openIncidents) {
    Predicate<StationEvidence> underFlare =
        SunRule.affectedByFlare(window, openIncidents, AFTER_FLARE_WINDOWS);
    for (OpenIncident incident : openIncidents.of(kind())) {
      window.placed(incident.stations()).forEach(member -> hit(incident, member, window));
    }
    List<StationEvidence> disturbed =
        window.placed(one -> flag(one) != null && !underFlare.test(one));
    if (disturbed.stream().anyMatch(station -> !isInAnIncident(station, openIncidents))) {
      search(disturbed, window, openIncidents);
    }
    openIncidents.of(kind()).forEach(incident -> confirm(incident, window));
  }

  private void search(
      List<StationEvidence> disturbed, EvidenceWindow window, OpenIncidents openIncidents) {
    SpatialScanStatistic scan =
        new SpatialScanStatistic(window.placed(one -> one.sample().measuresTec()));
    List<List<StationEvidence>> apart = new ArrayList<>(scan.clusters(disturbed));
    while (!apart.isEmpty()) {
      // Grow a storm outwards from its first cluster, so that a wide storm becomes one incident.
      if (!apart.removeIf(cluster -> joinsAnIncident(cluster, window, openIncidents))) {
        List<StationEvidence> cluster = apart.remove(0);
        if (cluster.size() >= FEWEST_STATIONS) {
          OpenIncident incident = openIncidents.open(kind(), "");
          cluster.forEach(station -> hit(incident, station, window));
        }
      }
    }
    for (OpenIncident incident : openIncidents.of(kind())) {
      List<StationEvidence> members = window.placed(incident.stations());
      for (StationEvidence station : disturbed) {
        if (!isInAnIncident(station, openIncidents)
            && scan.borders(station, members, SpatialScanStatistic.REACH_KILOMETERS)) {
          hit(incident, station, window);
        }
      }
    }
  }

  private boolean joinsAnIncident(
      List<StationEvidence> cluster, EvidenceWindow window, OpenIncidents openIncidents) {
    for (OpenIncident incident : openIncidents.of(kind())) {
      if (SpatialScanStatistic.areWithin(
          cluster, window.placed(incident.stations()), SpatialScanStatistic.REACH_KILOMETERS)) {
        cluster.stream()
            .filter(one -> !isInAnIncident(one, openIncidents))
            .forEach(one -> hit(incident, one, window));
        return true;
      }
    }
    return false;
  }

  private boolean isInAnIncident(StationEvidence station, OpenIncidents openIncidents) {
    return openIncidents.of(kind()).stream().anyMatch(incident -> incident.hits(station.name()));
  }

  private static void hit(OpenIncident incident, StationEvidence station, EvidenceWindow window) {
    SymptomFlag flag = flag(station);
    if (flag != null) {
      incident.hit(station.name(), flag.sinceWindow(), window.number());
    }
  }

  private static void confirm(OpenIncident incident, EvidenceWindow window) {
    List<StationEvidence> hit = new ArrayList<>();
    OrderStatistics rotis = new OrderStatistics();
    for (StationEvidence member : window.placed(incident.stations())) {
      SymptomFlag flag = flag(member);
      if (flag != null) {
        hit.add(member);
        rotis.add(flag.size());
      }
    }
    if (hit.size() >= FEWEST_STATIONS - 1) {
      incident.confirm(
          window.number(),
          "ROTI is " + Text.fixed(rotis.median(), 1) + " TECU/min" + Regions.describe(hit),
          hit.size() * rotis.median());
      incident.locate(window);
    }
  }

  private static @Nullable SymptomFlag flag(StationEvidence station) {
    return station.sample().flag(SymptomFlag.IRREGULAR, "");
  }
}
