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

/** Neighbours with a high ROTI are under the same disturbed ionosphere. */
final class IonosphereRule implements IncidentRule {
  /** Patches drift through the paths one after another. */
  private static final int LINGER_ROUNDS = 10 * EvidenceWindows.PER_MINUTE;

  /** ROTI looks five minutes back, and a flare's TEC takes as long again to fall. */
  private static final int AFTER_FLARE_ROUNDS = 15 * EvidenceWindows.PER_MINUTE;

  @Override
  public IncidentKind kind() {
    return IncidentKind.IONOSPHERE;
  }

  @Override
  public int lingerRounds() {
    return LINGER_ROUNDS;
  }

  /** No drop of C/N0 is among them, so a storm hides no jammer. */
  @Override
  public List<ExplainedProblem> explains(OpenIncident story) {
    return IncidentRule.anyOf(Cause.SLIP_BURST, Cause.MULTIPATH_RISE);
  }

  @Override
  public void judge(EvidenceWindow round, OpenIncidents stories) {
    Predicate<StationEvidence> underFlare = SunRule.hits(round, stories, AFTER_FLARE_ROUNDS);
    for (OpenIncident story : stories.of(kind())) {
      round.placed(story.stations()).forEach(member -> hit(story, member, round));
    }
    List<StationEvidence> disturbed =
        round.placed(one -> sign(one) != null && !underFlare.test(one));
    if (disturbed.stream().anyMatch(station -> !isTaken(station, stories))) {
      search(disturbed, round, stories);
    }
    stories.of(kind()).forEach(story -> confirm(story, round));
  }

  private void search(
      List<StationEvidence> disturbed, EvidenceWindow round, OpenIncidents stories) {
    SpatialScanStatistic neighbours =
        new SpatialScanStatistic(round.placed(one -> one.sample().measuresTec()));
    List<List<StationEvidence>> apart = new ArrayList<>(neighbours.clusters(disturbed));
    while (!apart.isEmpty()) {
      // A storm's circles are joined from its first one outwards, so that it is told once.
      if (!apart.removeIf(cluster -> joinsAStory(cluster, round, stories))) {
        List<StationEvidence> cluster = apart.remove(0);
        if (cluster.size() >= FEWEST_STATIONS) {
          OpenIncident story = stories.open(kind(), "");
          cluster.forEach(station -> hit(story, station, round));
        }
      }
    }
    for (OpenIncident story : stories.of(kind())) {
      List<StationEvidence> members = round.placed(story.stations());
      for (StationEvidence station : disturbed) {
        if (!isTaken(station, stories)
            && neighbours.borders(station, members, SpatialScanStatistic.REACH_KILOMETERS)) {
          hit(story, station, round);
        }
      }
    }
  }

  private boolean joinsAStory(
      List<StationEvidence> cluster, EvidenceWindow round, OpenIncidents stories) {
    for (OpenIncident story : stories.of(kind())) {
      if (SpatialScanStatistic.areWithin(
          cluster, round.placed(story.stations()), SpatialScanStatistic.REACH_KILOMETERS)) {
        cluster.stream()
            .filter(one -> !isTaken(one, stories))
            .forEach(one -> hit(story, one, round));
        return true;
      }
    }
    return false;
  }

  private boolean isTaken(StationEvidence station, OpenIncidents stories) {
    return stories.of(kind()).stream().anyMatch(story -> story.hits(station.station()));
  }

  private static void hit(OpenIncident story, StationEvidence station, EvidenceWindow round) {
    SymptomFlag sign = sign(station);
    if (sign != null) {
      story.hit(station.station(), sign.sinceRound(), round.number());
    }
  }

  private static void confirm(OpenIncident story, EvidenceWindow round) {
    List<StationEvidence> hit = new ArrayList<>();
    OrderStatistics rotis = new OrderStatistics();
    for (StationEvidence member : round.placed(story.stations())) {
      SymptomFlag sign = sign(member);
      if (sign != null) {
        hit.add(member);
        rotis.add(sign.size());
      }
    }
    if (hit.size() >= FEWEST_STATIONS - 1) {
      story.confirm(
          round.number(),
          "ROTI is " + Text.fixed(rotis.median(), 1) + " TECU/min" + Regions.describe(hit),
          hit.size() * rotis.median());
      story.locate(round);
    }
  }

  private static @Nullable SymptomFlag sign(StationEvidence station) {
    return station.sample().sign(SymptomFlag.IRREGULAR, "");
  }
}
