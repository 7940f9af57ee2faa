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
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The incident rule for radio interference. It opens an incident when at least three neighbouring
 * stations lose the same band within minutes of each other, and the {@link SpatialScanStatistic}
 * shows that this is not chance. Stations that are under a solar flare are left out.
 */
final class InterferenceRule implements IncidentRule {

  /**
   * Losses this recent are searched first, to find a jammer that was switched on. Few unrelated
   * faults are as recent, so it stands out best.
   */
  private static final int SUDDEN_WINDOWS = EvidenceWindows.PER_MINUTE;

  /**
   * Losses this recent are searched next, to find an approaching jammer. Losses of all bands are
   * left out here, because snow causes those too.
   */
  private static final int GRADUAL_WINDOWS = 5 * EvidenceWindows.PER_MINUTE;

  @Override
  public IncidentKind kind() {
    return IncidentKind.INTERFERENCE;
  }

  @Override
  public List<ExplainedProblem> explains(OpenIncident incident) {
    List<ExplainedProblem> explained = new ArrayList<>();
    bands(incident)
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

  /**
   * A loss on other bands is the station's own if it began later. A strong jammer can block other
   * bands too, but does so from the start.
   */
  @Override
  public boolean isOwn(OpenIncident incident, SymptomFlag problem, long joinedWindow) {
    Set<RadioBand> jammed = bands(incident);
    boolean later = problem.sinceWindow() > joinedWindow + OpenIncident.TOGETHER_WINDOWS;
    if (problem.is(Cause.SIGNAL_LOST)) {
      // Receivers acquire a satellite's other signals from L1, so jamming on L1 can take those too.
      return Collections.disjoint(jammed, bandsOf(problem.subject()))
          && (later || !jammed.contains(RadioBand.L1));
    }
    return later && problem.is(Cause.CN0_DROP_ALL) && jammed.size() == 1;
  }

  @Override
  public void evaluate(EvidenceWindow window, OpenIncidents openIncidents) {
    Predicate<StationEvidence> underFlare =
        SunRule.affectedByFlare(window, openIncidents, RECOVERY_WINDOWS);
    for (OpenIncident incident : openIncidents.of(kind())) {
      window.placed(incident.stations()).forEach(member -> hit(incident, member, window));
    }
    for (RadioBand band : RadioBand.values()) {
      List<StationEvidence> fresh =
          window.placed(
              one ->
                  window.isFresh(loss(one, band), losesAll(one) ? SUDDEN_WINDOWS : GRADUAL_WINDOWS)
                      && !underFlare.test(one));
      if (!fresh.isEmpty()) {
        search(band, fresh, window, openIncidents);
      }
    }
    openIncidents.of(kind()).forEach(incident -> confirm(incident, window));
  }

  private void search(
      RadioBand band,
      List<StationEvidence> fresh,
      EvidenceWindow window,
      OpenIncidents openIncidents) {
    SpatialScanStatistic scan =
        new SpatialScanStatistic(window.placed(one -> one.sample().bands().contains(band)));
    List<StationEvidence> sudden =
        fresh.stream().filter(one -> window.isFresh(loss(one, band), SUDDEN_WINDOWS)).toList();
    for (List<StationEvidence> affected : List.of(sudden, fresh)) {
      for (List<StationEvidence> cluster : scan.clusters(affected)) {
        OpenIncident incident = incidentOf(cluster, band, window, openIncidents);
        if (incident != null) {
          cluster.forEach(station -> join(incident, station, window, openIncidents));
          incident.locate(window);
        }
      }
    }
    for (OpenIncident incident : openIncidents.of(kind())) {
      if (bands(incident).contains(band)) {
        List<StationEvidence> members = window.placed(incident.stations());
        members = members.stream().filter(member -> loss(member, band) != null).toList();
        for (StationEvidence station : fresh) {
          if (!incident.hits(station.name())
              && scan.borders(station, members, reachKilometers(incident))) {
            join(incident, station, window, openIncidents);
          }
        }
      }
    }
  }

  /**
   * Returns the open incident that a cluster belongs to, or opens one. Returns null for a remainder
   * that is too small to be a new incident.
   */
  private @Nullable OpenIncident incidentOf(
      List<StationEvidence> cluster,
      RadioBand band,
      EvidenceWindow window,
      OpenIncidents openIncidents) {
    for (OpenIncident incident : openIncidents.of(kind())) {
      long shared = cluster.stream().filter(station -> incident.hits(station.name())).count();
      if (bands(incident).contains(band)) {
        if (SpatialScanStatistic.areWithin(
            cluster, window.placed(incident.stations()), reachKilometers(incident))) {
          return incident;
        }
      } else if (shared >= FEWEST_STATIONS) {
        Set<RadioBand> bands = bands(incident);
        bands.add(band);
        incident.subject(bands.stream().map(RadioBand::name).collect(Collectors.joining("+")));
        return incident;
      }
    }
    return cluster.size() < FEWEST_STATIONS ? null : openIncidents.open(kind(), band.name());
  }

  /** Adds a station to the incident, unless it is already in another one for the same bands. */
  private void join(
      OpenIncident incident,
      StationEvidence station,
      EvidenceWindow window,
      OpenIncidents openIncidents) {
    boolean elsewhere =
        openIncidents.of(kind()).stream()
            .anyMatch(
                other -> other.hits(station.name()) && other.subject().equals(incident.subject()));
    if (!elsewhere) {
      hit(incident, station, window);
    }
  }

  private static void hit(OpenIncident incident, StationEvidence station, EvidenceWindow window) {
    SymptomFlag loss = loss(station, incident);
    if (loss != null) {
      incident.hit(station.name(), loss.sinceWindow(), window.number());
    }
  }

  /**
   * Keeps the incident open while two stations are affected. A loss that remains at one station is
   * a local fault.
   */
  private static void confirm(OpenIncident incident, EvidenceWindow window) {
    List<StationEvidence> hit = new ArrayList<>();
    OrderStatistics dropsDb = new OrderStatistics();
    for (StationEvidence member : window.placed(incident.stations())) {
      SymptomFlag loss = loss(member, incident);
      if (loss != null) {
        hit.add(member);
        dropsDb.add(loss.size());
      }
    }
    if (hit.size() < FEWEST_STATIONS - 1) {
      return;
    }
    String bands = incident.subject().replace("+", " and ");
    String evidence =
        dropsDb.size() == 0
            ? bands + " is lost"
            : bands + " C/N0 is down " + Math.round(dropsDb.median()) + " dB on all satellites";
    incident.confirm(window.number(), evidence + Regions.describe(hit), hit.size());
    incident.locate(window);
  }

  private static double reachKilometers(OpenIncident incident) {
    Region region = incident.region();
    return SpatialScanStatistic.leapKilometers(region == null ? 0 : region.radiusKilometers());
  }

  private static @Nullable SymptomFlag loss(StationEvidence station, RadioBand band) {
    return station.sample().flag(SymptomFlag.BAND_LOST, band.name());
  }

  private static @Nullable SymptomFlag loss(StationEvidence station, OpenIncident incident) {
    for (RadioBand band : bands(incident)) {
      SymptomFlag loss = loss(station, band);
      if (loss != null) {
        return loss;
      }
    }
    return null;
  }

  private static boolean losesAll(StationEvidence station) {
    return !station.sample().flags().isEmpty()
        && station.sample().flag(Cause.CN0_DROP_ALL.key(), "") != null;
  }

  private static Set<RadioBand> bands(OpenIncident incident) {
    return Stream.of(incident.subject().split("\\+", -1))
        .map(RadioBand::valueOf)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(RadioBand.class)));
  }

  /** Returns the bands of a lost signal's subject, which is such as "GPS 2W" or "L2+L5". */
  private static List<RadioBand> bandsOf(String subject) {
    int space = subject.lastIndexOf(' ');
    GnssSystem system = space < 0 ? null : GnssSystem.named(subject.substring(0, space));
    Signal signal = system == null ? null : Signal.find(system, subject.substring(space + 1));
    List<String> names = List.of(subject.split("\\+", -1));
    return signal != null
        ? List.of(RadioBand.of(signal))
        : Stream.of(RadioBand.values()).filter(band -> names.contains(band.name())).toList();
  }
}
