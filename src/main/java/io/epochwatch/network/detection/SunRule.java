package io.epochwatch.network.detection;

import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import io.epochwatch.qc.statistics.OrderStatistics;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The Sun is to blame for what most stations in daylight see at one moment, and none at night: a
 * jump of TEC from a flare's ultraviolet, or a fade from its radio burst.
 */
final class SunRule implements IncidentRule {
  /** A lower Sun ionises little, and lies outside an antenna's beam. */
  private static final double DAY_DEGREES = 10;

  /** Until it is this far down, the Sun still shines on the ionosphere. */
  private static final double NIGHT_DEGREES = -20;

  /** So many of the stations at night may have faults of their own. */
  private static final double NIGHT_SHARE = 0.1;

  /** A radio burst is broad. Only over twice a jammer's reach does one band prove it. */
  private static final double ONE_BAND_KILOMETERS = 2 * SpatialScanStatistic.REACH_KILOMETERS;

  /** The radio bursts of one flare follow its ultraviolet by up to this long. */
  private static final int LINGER_ROUNDS = 45 * EvidenceWindows.PER_MINUTE;

  private record Seen(StationEvidence witness, SymptomFlag sign) {}

  /** Who has a sign, of those in daylight who would have it. */
  private record Poll(List<Seen> seen, int judges, boolean calmAtNight) {
    boolean carries(int fewest) {
      return seen.size() >= fewest && 2 * seen.size() > judges && calmAtNight;
    }

    double median() {
      OrderStatistics sizes = new OrderStatistics();
      seen.forEach(one -> sizes.add(one.sign.size()));
      return sizes.median();
    }

    String where() {
      return " at "
          + Text.count(seen.size())
          + " of "
          + Text.count(judges, "station")
          + " in daylight";
    }
  }

  @Override
  public IncidentKind kind() {
    return IncidentKind.SUN;
  }

  @Override
  public int lingerRounds() {
    return LINGER_ROUNDS;
  }

  @Override
  public List<ExplainedProblem> explains(OpenIncident story) {
    return IncidentRule.anyOf(
        Cause.CN0_DROP_BAND,
        Cause.CN0_DROP_ALL,
        Cause.SLIP_BURST,
        Cause.MULTIPATH_RISE,
        Cause.SIGNAL_LOST,
        Cause.FEW_SATELLITES);
  }

  @Override
  public void judge(EvidenceWindow round, OpenIncidents stories) {
    OpenIncident story = stories.find(kind(), "");
    long earliest =
        story == null
            ? round.number() - OpenIncident.TOGETHER_ROUNDS
            : story.sinceRound() - OpenIncident.TOGETHER_ROUNDS;
    Poll jump = poll(round, one -> one.sample().measuresTec(), SymptomFlag.TEC_JUMP, earliest);
    Poll fade = poll(round, one -> !one.sample().bands().isEmpty(), SymptomFlag.FADE, earliest);
    int fewest = story == null ? FEWEST_STATIONS : FEWEST_STATIONS - 1;
    // The paths of one station pierce the ionosphere 2,000 km apart, so a jump needs no wide
    // network.
    boolean jumped = jump.carries(fewest);
    boolean faded =
        fade.carries(fewest)
            && (jumped || isBeyondAnyJammer(fade) || (story != null && sparesNothing(fade)));
    if (!jumped && !faded) {
      return;
    }
    OpenIncident own = story == null ? stories.open(kind(), "") : story;
    List<String> evidence = new ArrayList<>();
    if (jumped) {
      evidence.add(
          "TEC jumps by "
              + Text.fixed(jump.median(), 1)
              + " TECU/min on all satellites"
              + jump.where());
      hit(own, jump, round);
    }
    if (faded) {
      evidence.add(
          "C/N0 is down " + Math.round(fade.median()) + " dB on all satellites" + fade.where());
      hit(own, fade, round);
    }
    own.confirm(
        round.number(),
        String.join(", and ", evidence),
        (jumped ? jump.seen.size() * jump.median() : 0)
            + (faded ? fade.seen.size() * fade.median() : 0));
  }

  /** The stations under a flare that was last seen no more than so many rounds ago. */
  static Predicate<StationEvidence> hits(EvidenceWindow round, OpenIncidents stories, int rounds) {
    OpenIncident sun = stories.find(IncidentKind.SUN, "");
    return station ->
        sun != null
            && round.number() - sun.confirmedRound() <= rounds
            && sun.hits(station.station());
  }

  private static void hit(OpenIncident story, Poll poll, EvidenceWindow round) {
    poll.seen.forEach(
        one -> story.hit(one.witness.station(), one.sign.sinceRound(), round.number()));
  }

  private static Poll poll(
      EvidenceWindow round, Predicate<StationEvidence> able, String name, long earliest) {
    SunPosition daylight = new SunPosition(EvidenceWindows.start(round.number()));
    List<StationEvidence> judges = round.placed(able);
    if (judges.stream().allMatch(witness -> largest(witness, name, earliest) == null)) {
      return new Poll(List.of(), 0, true);
    }
    List<Seen> seen = new ArrayList<>();
    int byDay = 0;
    int atNight = 0;
    int seenAtNight = 0;
    for (StationEvidence witness : judges) {
      SymptomFlag sign = largest(witness, name, earliest);
      double degrees = daylight.sunElevationDegrees(witness.position());
      if (degrees < NIGHT_DEGREES) {
        atNight++;
        seenAtNight += sign == null ? 0 : 1;
      } else if (sign != null && degrees > 0) {
        byDay++;
        seen.add(new Seen(witness, sign));
      } else if (degrees >= DAY_DEGREES) {
        byDay++;
      }
    }
    return new Poll(seen, byDay, seenAtNight <= NIGHT_SHARE * atNight);
  }

  private static @Nullable SymptomFlag largest(
      StationEvidence witness, String name, long earliest) {
    return witness.sample().signs().stream()
        .filter(sign -> sign.name().equals(name) && sign.sinceRound() >= earliest)
        .max(Comparator.comparingDouble(SymptomFlag::size))
        .orElse(null);
  }

  private static boolean isBeyondAnyJammer(Poll fade) {
    List<StationEvidence> stations = fade.seen.stream().map(Seen::witness).toList();
    long broad = stations.stream().filter(station -> fadedBands(station) > 1).count();
    return Regions.widthKilometers(stations)
        > (2 * broad > stations.size()
            ? SpatialScanStatistic.REACH_KILOMETERS
            : ONE_BAND_KILOMETERS);
  }

  /** After a flare, a fade needs no wide network, if it takes all stations or all their bands. */
  private static boolean sparesNothing(Poll fade) {
    long broad =
        fade.seen.stream()
            .map(Seen::witness)
            .filter(one -> fadedBands(one) >= one.sample().bands().size())
            .count();
    return fade.seen.size() == fade.judges || 2 * broad > fade.seen.size();
  }

  private static long fadedBands(StationEvidence station) {
    return station.sample().signs().stream()
        .filter(sign -> sign.name().equals(SymptomFlag.FADE))
        .count();
  }
}
