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

  private record Charge(String station, SatelliteAnomaly anomaly) {}

  @Override
  public IncidentKind kind() {
    return IncidentKind.SATELLITE;
  }

  /** A faulty satellite degrades no station, so a problem is always something else's doing. */
  @Override
  public List<ExplainedProblem> explains(OpenIncident story) {
    return List.of();
  }

  @Override
  public void judge(EvidenceWindow round, OpenIncidents stories) {
    Map<Satellite, Map<SatelliteFaultKind, List<Charge>>> charges = new TreeMap<>();
    for (StationEvidence witness : round.all()) {
      for (SatelliteAnomaly anomaly : witness.sample().sky().anomalies()) {
        charges
            .computeIfAbsent(
                anomaly.satellite(), satellite -> new EnumMap<>(SatelliteFaultKind.class))
            .computeIfAbsent(anomaly.aspect(), aspect -> new ArrayList<>())
            .add(new Charge(witness.station(), anomaly));
      }
    }
    charges.forEach(
        (satellite, byAspect) -> {
          for (Map.Entry<SatelliteFaultKind, List<Charge>> aspect : byAspect.entrySet()) {
            if (upholds(
                satellite,
                aspect.getKey(),
                agreeing(aspect.getKey(), aspect.getValue()),
                round,
                stories)) {
              return;
            }
          }
        });
  }

  /** A clock errs alike for all who see it. Slips that strike several stations at once do not. */
  private static List<Charge> agreeing(SatelliteFaultKind aspect, List<Charge> charges) {
    if (aspect != SatelliteFaultKind.DRIFT && aspect != SatelliteFaultKind.OFFSET) {
      return charges;
    }
    List<Float> sizes = charges.stream().map(one -> one.anomaly.size()).sorted().toList();
    float middle = sizes.get(sizes.size() / 2);
    return charges.stream()
        .filter(one -> Math.abs(one.anomaly.size() / middle - 1) <= AGREEMENT)
        .toList();
  }

  private boolean upholds(
      Satellite satellite,
      SatelliteFaultKind aspect,
      List<Charge> charges,
      EvidenceWindow round,
      OpenIncidents stories) {
    OpenIncident story = stories.find(kind(), satellite.toString());
    long counted = charges.stream().filter(one -> story != null || one.anomaly.isNew()).count();
    // An open incident goes on while the last stations see the satellite set.
    if (counted < (story == null ? FEWEST_STATIONS : 1)) {
      return false;
    }
    long judges =
        round.all().stream()
            .filter(one -> one.sample().sky().couldJudge(satellite, aspect))
            .count();
    if (2 * counted <= judges) {
      return false;
    }
    OpenIncident own = story == null ? stories.open(kind(), satellite.toString()) : story;
    OrderStatistics sizes = new OrderStatistics();
    for (Charge charge : charges) {
      own.hit(charge.station, round.number(), round.number());
      sizes.add(Math.abs(charge.anomaly.size()));
    }
    String where = " at " + Text.count(charges.size()) + " of " + Text.count(judges, "station");
    own.confirm(round.number(), evidence(satellite, aspect, sizes.median(), where), charges.size());
    return true;
  }

  private static String evidence(
      Satellite satellite, SatelliteFaultKind aspect, double size, String where) {
    String seen = where + " that see it";
    return satellite
        + switch (aspect) {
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
