package io.epochwatch.network.detection;

import io.epochwatch.gnss.Median;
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

/**
 * The incident rule for a faulty satellite. It opens an incident when at least three stations, and
 * more than half of those that could test the satellite, newly report the same kind of anomaly.
 */
final class SatelliteRule implements IncidentRule {

  /**
   * How far, as a share, a station's range error may differ from the median. An orbit error
   * projects differently onto each line of sight.
   */
  private static final double AGREEMENT = 0.3;

  private record StationAnomaly(String station, SatelliteAnomaly anomaly) {}

  @Override
  public IncidentKind kind() {
    return IncidentKind.SATELLITE;
  }

  /** Explains nothing, because one faulty satellite never degrades a station. */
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

  /**
   * Keeps the range errors whose size agrees with the median. A clock error is the same at every
   * station, while coincident slips differ.
   */
  private static List<StationAnomaly> agreeing(
      SatelliteFaultKind faultKind, List<StationAnomaly> anomalies) {
    if (faultKind != SatelliteFaultKind.DRIFT && faultKind != SatelliteFaultKind.OFFSET) {
      return anomalies;
    }
    float middle = Median.upper(anomalies.stream().map(one -> one.anomaly.size()).toList());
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
    // One station is enough to keep an incident open, as the satellite sets for the others.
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
