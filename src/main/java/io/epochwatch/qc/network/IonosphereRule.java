package io.epochwatch.qc.network;

import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.Rounds;
import io.epochwatch.qc.evidence.Sign;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.incident.Explained;
import io.epochwatch.qc.incident.IncidentKind;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Neighbours with a high ROTI are under the same disturbed ionosphere. */
final class IonosphereRule implements Rule {
  /** Patches drift through the paths one after another. */
  private static final int LINGER_ROUNDS = 10 * Rounds.PER_MINUTE;

  /** ROTI looks five minutes back, and a flare's TEC takes as long again to fall. */
  private static final int AFTER_FLARE_ROUNDS = 15 * Rounds.PER_MINUTE;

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
  public List<Explained> explains(Story story) {
    return Rule.anyOf(Cause.SLIP_BURST, Cause.MULTIPATH_RISE);
  }

  @Override
  public void judge(Round round, Stories stories) {
    Predicate<Witness> underFlare = SunRule.hits(round, stories, AFTER_FLARE_ROUNDS);
    for (Story story : stories.of(kind())) {
      round.placed(story.stations()).forEach(member -> hit(story, member, round));
    }
    List<Witness> disturbed = round.placed(one -> sign(one) != null && !underFlare.test(one));
    if (disturbed.stream().anyMatch(station -> !isTaken(station, stories))) {
      search(disturbed, round, stories);
    }
    stories.of(kind()).forEach(story -> confirm(story, round));
  }

  private void search(List<Witness> disturbed, Round round, Stories stories) {
    Neighbours neighbours = new Neighbours(round.placed(one -> one.sample().measuresTec()));
    List<List<Witness>> apart = new ArrayList<>(neighbours.clusters(disturbed));
    while (!apart.isEmpty()) {
      // A storm's circles are joined from its first one outwards, so that it is told once.
      if (!apart.removeIf(cluster -> joinsAStory(cluster, round, stories))) {
        List<Witness> cluster = apart.remove(0);
        if (cluster.size() >= FEWEST_STATIONS) {
          Story story = stories.open(kind(), "");
          cluster.forEach(station -> hit(story, station, round));
        }
      }
    }
    for (Story story : stories.of(kind())) {
      List<Witness> members = round.placed(story.stations());
      for (Witness station : disturbed) {
        if (!isTaken(station, stories)
            && neighbours.borders(station, members, Neighbours.REACH_KILOMETERS)) {
          hit(story, station, round);
        }
      }
    }
  }

  private boolean joinsAStory(List<Witness> cluster, Round round, Stories stories) {
    for (Story story : stories.of(kind())) {
      if (Neighbours.areWithin(
          cluster, round.placed(story.stations()), Neighbours.REACH_KILOMETERS)) {
        cluster.stream()
            .filter(one -> !isTaken(one, stories))
            .forEach(one -> hit(story, one, round));
        return true;
      }
    }
    return false;
  }

  private boolean isTaken(Witness station, Stories stories) {
    return stories.of(kind()).stream().anyMatch(story -> story.hits(station.station()));
  }

  private static void hit(Story story, Witness station, Round round) {
    Sign sign = sign(station);
    if (sign != null) {
      story.hit(station.station(), sign.sinceRound(), round.number());
    }
  }

  private static void confirm(Story story, Round round) {
    List<Witness> hit = new ArrayList<>();
    Readings rotis = new Readings();
    for (Witness member : round.placed(story.stations())) {
      Sign sign = sign(member);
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

  private static @Nullable Sign sign(Witness station) {
    return station.sample().sign(Sign.IRREGULAR, "");
  }
}
