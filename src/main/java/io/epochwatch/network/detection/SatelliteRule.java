package io.epochwatch.network.detection;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SatelliteAnomaly;
import io.epochwatch.qc.evidence.SatelliteFaultKind;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A satellite is faulty if most of the stations that can judge it find the same fault. */
final class SatelliteRule implements IncidentRule {
  /** Leaves room for an orbit's error, which each station sees from its own side. */
  private static final double AGREEMENT = 0.3;

  private record StationAnomaly(String station, SatelliteAnomaly anomaly) {}

  @Override
  public IncidentKind kind() {
    return IncidentKind.SATELLITE;
  }

  /** A faulty satellite degrades no station, so a problem is always something else's doing. */
  @Override
  public List<ExplainedProblem> explains(OpenIncident incident) {
    return List.of();
  }

  @Override
  public void evaluate(EvidenceWindow window, OpenIncidents openIncidents) {
    Map<Satellite, Map<SatelliteFaultKind, List<StationAnomaly>>> anomalies = new TreeMap<>();
    for (StationEvidence station : window.all()) {
      for (SatelliteAnomaly anomaly : station.sample().sky().anomalies()) {
        anomalies
            .computeIfAbsent(
                anomaly.satellite(), satellite -> new EnumMap<>(SatelliteFaultKind.class))
            .computeIfAbsent(anomaly.faultKind(), faultKind -> new ArrayList<>())
            .add(new StationAnomaly(station.name(), anomaly));
      }
    }
    anomalies.forEach(
        (satellite, byKind) -> {
          for (Map.Entry<SatelliteFaultKind, List<StationAnomaly>> faultKind : byKind.entrySet()) {
            if (opensOrConfirms(
                satellite,
                faultKind.getKey(),
                agreeing(faultKind.getKey(), faultKind.getValue()),
                window,
                openIncidents)) {
              return;
            }
          }
        });
  }

  /** A clock errs alike for all who see it. Slips that strike several stations at once do not. */
  private static List<StationAnomaly> agreeing(
      SatelliteFaultKind faultKind, List<StationAnomaly> anomalies) {
    if (faultKind != SatelliteFaultKind.DRIFT && faultKind != SatelliteFaultKind.OFFSET) {
      return anomalies;
    }
    List<Float> sizes = anomalies.stream().map(one -> one.anomaly.size()).sorted().toList();
    float middle = sizes.get(sizes.size() / 2);
    return anomalies.stream()
        .filter(one -> Math.abs(one.anomaly.size() / middle - 1) <= AGREEMENT)
        .toList();
  }

  private boolean opensOrConfirms(
      Satellite satellite,
      SatelliteFaultKind faultKind,
      List<StationAnomaly> anomalies,
      EvidenceWindow window,
      OpenIncidents openIncidents) {
    OpenIncident incident = openIncidents.find(kind(), satellite.toString());
    long counted =
        anomalies.stream().filter(one -> incident != null || one.anomaly.isNew()).count();
    // An open incident goes on while the last stations see the satellite set.
    if (counted < (incident == null ? FEWEST_STATIONS : 1)) {
      return false;
    }
    long capable =
        window.all().stream()
            .filter(one -> one.sample().sky().couldEvaluate(satellite, faultKind))
            .count();
    if (2 * counted <= capable) {
      return false;
    }
    OpenIncident own =
        incident == null ? openIncidents.open(kind(), satellite.toString()) : incident;
    OrderStatistics sizes = new OrderStatistics();
    for (StationAnomaly reported : anomalies) {
      own.hit(reported.station, window.number(), window.number());
      sizes.add(Math.abs(reported.anomaly.size()));
    }
    String where = " at " + Text.count(anomalies.size()) + " of " + Text.count(capable, "station");
    own.confirm(
        window.number(), evidence(satellite, faultKind, sizes.median(), where), anomalies.size());
    return true;
  }

  private static String evidence(
      Satellite satellite, SatelliteFaultKind faultKind, double size, String where) {
    String seen = where + " that see it";
    return satellite
        + switch (faultKind) {
          case ABSENCE -> " is gone" + where + " that should see it";
          case DRIFT ->
              "'s range is running away, by "
                  + Text.fixed(size, 1)
                  + " m in "
                  + EvidenceWindows.SECONDS
                  + " s,"
                  + seen;
          case OFFSET -> "'s range is " + Text.count(Math.round(size)) + " m off" + seen;
          case POWER -> "'s power is down " + Math.round(size) + " dB" + seen;
        };
  }
}
