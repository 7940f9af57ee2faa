package io.epochwatch.network.detection;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.RadioBand;
import io.epochwatch.gnss.Signal;
import io.epochwatch.network.incident.ExplainedProblem;
import io.epochwatch.network.incident.IncidentKind;
import io.epochwatch.network.incident.Region;
import io.epochwatch.qc.event.Cause;
import io.epochwatch.qc.evidence.EvidenceWindows;
import io.epochwatch.qc.evidence.SymptomFlag;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Neighbours that lose the same band within the same minutes are being jammed. */
final class InterferenceRule implements IncidentRule {
  /** A jammer that is switched on. So few other faults are as young that it stands out best. */
  private static final int SUDDEN_ROUNDS = EvidenceWindows.PER_MINUTE;

  /** One that draws near. Snow does that too, but takes all bands. */
  private static final int GRADUAL_ROUNDS = 5 * EvidenceWindows.PER_MINUTE;

  @Override
  public IncidentKind kind() {
    return IncidentKind.INTERFERENCE;
  }

  @Override
  public List<ExplainedProblem> explains(OpenIncident story) {
    List<ExplainedProblem> explained = new ArrayList<>();
    bands(story)
        .forEach(
            band -> explained.add(new ExplainedProblem(Cause.CN0_DROP_BAND.key(), band.name())));
    explained.addAll(
        IncidentRule.anyOf(
            Cause.CN0_DROP_ALL,
            Cause.SLIP_BURST,
            Cause.MULTIPATH_RISE,
            Cause.SIGNAL_LOST,
            Cause.SYSTEM_LOST,
            Cause.FEW_SATELLITES));
    return explained;
  }

  /** A strong jammer blocks a receiver's other bands too, but it does so from the start. */
  @Override
  public boolean isOwn(OpenIncident story, SymptomFlag problem, long joinedRound) {
    Set<RadioBand> jammed = bands(story);
    boolean later = problem.sinceRound() > joinedRound + OpenIncident.TOGETHER_ROUNDS;
    if (problem.is(Cause.SIGNAL_LOST)) {
      // Receivers find the other signals of a satellite by way of L1.
      return !jammed.contains(bandOf(problem.subject()))
          && (later || !jammed.contains(RadioBand.L1));
    }
    return later && problem.is(Cause.CN0_DROP_ALL) && jammed.size() == 1;
  }

  @Override
  public void judge(EvidenceWindow round, OpenIncidents stories) {
    Predicate<StationEvidence> underFlare = SunRule.hits(round, stories, RECOVERY_ROUNDS);
    for (OpenIncident story : stories.of(kind())) {
      round.placed(story.stations()).forEach(member -> hit(story, member, round));
    }
    for (RadioBand band : RadioBand.values()) {
      List<StationEvidence> fresh =
          round.placed(
              one ->
                  round.isFresh(loss(one, band), losesAll(one) ? SUDDEN_ROUNDS : GRADUAL_ROUNDS)
                      && !underFlare.test(one));
      if (!fresh.isEmpty()) {
        search(band, fresh, round, stories);
      }
    }
    stories.of(kind()).forEach(story -> confirm(story, round));
  }

  private void search(
      RadioBand band, List<StationEvidence> fresh, EvidenceWindow round, OpenIncidents stories) {
    SpatialScanStatistic neighbours =
        new SpatialScanStatistic(round.placed(one -> one.sample().bands().contains(band)));
    List<StationEvidence> sudden =
        fresh.stream().filter(one -> round.isFresh(loss(one, band), SUDDEN_ROUNDS)).toList();
    for (List<StationEvidence> afflicted : List.of(sudden, fresh)) {
      for (List<StationEvidence> cluster : neighbours.clusters(afflicted)) {
        OpenIncident story = storyOf(cluster, band, round, stories);
        if (story != null) {
          cluster.forEach(station -> join(story, station, round, stories));
          story.locate(round);
        }
      }
    }
    for (OpenIncident story : stories.of(kind())) {
      if (bands(story).contains(band)) {
        List<StationEvidence> members = round.placed(story.stations());
        members = members.stream().filter(member -> loss(member, band) != null).toList();
        for (StationEvidence station : fresh) {
          if (!story.hits(station.station())
              && neighbours.borders(station, members, reachKilometers(story))) {
            join(story, station, round, stories);
          }
        }
      }
    }
  }

  /** The story that a cluster adds to, or a new one. Null for the small rest of another cluster. */
  private @Nullable OpenIncident storyOf(
      List<StationEvidence> cluster, RadioBand band, EvidenceWindow round, OpenIncidents stories) {
    for (OpenIncident story : stories.of(kind())) {
      long shared = cluster.stream().filter(station -> story.hits(station.station())).count();
      if (bands(story).contains(band)) {
        if (SpatialScanStatistic.areWithin(
            cluster, round.placed(story.stations()), reachKilometers(story))) {
          return story;
        }
      } else if (shared >= FEWEST_STATIONS) {
        Set<RadioBand> bands = bands(story);
        bands.add(band);
        story.subject(bands.stream().map(RadioBand::name).collect(Collectors.joining("+")));
        return story;
      }
    }
    return cluster.size() < FEWEST_STATIONS ? null : stories.open(kind(), band.name());
  }

  /** A station is in one story for each band. */
  private void join(
      OpenIncident story, StationEvidence station, EvidenceWindow round, OpenIncidents stories) {
    boolean elsewhere =
        stories.of(kind()).stream()
            .anyMatch(
                other -> other.hits(station.station()) && other.subject().equals(story.subject()));
    if (!elsewhere) {
      hit(story, station, round);
    }
  }

  private static void hit(OpenIncident story, StationEvidence station, EvidenceWindow round) {
    SymptomFlag loss = loss(station, story);
    if (loss != null) {
      story.hit(station.station(), loss.sinceRound(), round.number());
    }
  }

  /** What is left at one station alone is that station's own. */
  private static void confirm(OpenIncident story, EvidenceWindow round) {
    List<StationEvidence> hit = new ArrayList<>();
    OrderStatistics dropsDb = new OrderStatistics();
    for (StationEvidence member : round.placed(story.stations())) {
      SymptomFlag loss = loss(member, story);
      if (loss != null) {
        hit.add(member);
        dropsDb.add(loss.size());
      }
    }
    if (hit.size() < FEWEST_STATIONS - 1) {
      return;
    }
    String bands = story.subject().replace("+", " and ");
    String evidence =
        dropsDb.size() == 0
            ? bands + " is lost"
            : bands + " C/N0 is down " + Math.round(dropsDb.median()) + " dB on all satellites";
    story.confirm(round.number(), evidence + Regions.describe(hit), hit.size());
    story.locate(round);
  }

  private static double reachKilometers(OpenIncident story) {
    Region region = story.region();
    return SpatialScanStatistic.leapKilometers(region == null ? 0 : region.radiusKilometers());
  }

  private static @Nullable SymptomFlag loss(StationEvidence station, RadioBand band) {
    return station.sample().sign(SymptomFlag.BAND_LOST, band.name());
  }

  private static @Nullable SymptomFlag loss(StationEvidence station, OpenIncident story) {
    for (RadioBand band : bands(story)) {
      SymptomFlag loss = loss(station, band);
      if (loss != null) {
        return loss;
      }
    }
    return null;
  }

  private static boolean losesAll(StationEvidence station) {
    return !station.sample().signs().isEmpty()
        && station.sample().sign(Cause.CN0_DROP_ALL.key(), "") != null;
  }

  private static Set<RadioBand> bands(OpenIncident story) {
    return Stream.of(story.subject().split("\\+", -1))
        .map(RadioBand::valueOf)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(RadioBand.class)));
  }

  /** Of a subject such as "GPS 2W"; null for any other. */
  private static @Nullable RadioBand bandOf(String subject) {
    int space = subject.lastIndexOf(' ');
    GnssSystem system = space < 0 ? null : GnssSystem.named(subject.substring(0, space));
    Signal signal = system == null ? null : Signal.find(system, subject.substring(space + 1));
    return signal == null ? null : RadioBand.of(signal);
  }
}
