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
 * The incident rule for a solar flare. It opens an incident when most stations in daylight, and
 * hardly any at night, see the same effect at the same time. The effect is a jump in TEC from the
 * flare's ultraviolet light, or a fade of C/N0 from its radio burst.
 */
final class SunRule implements IncidentRule {

  /**
   * An unaffected station counts against a flare only with the Sun above this. A lower Sun ionises
   * little, and is outside the antenna's beam.
   */
  private static final double DAY_DEGREES = 10;

  /** It is night when the Sun is below this. Until then it still shines on the ionosphere. */
  private static final double NIGHT_DEGREES = -20;

  /** This share of the stations at night may show the effect, to allow for unrelated faults. */
  private static final double NIGHT_SHARE = 0.1;

  /**
   * Radio bursts are usually broadband, so a fade of one band must span twice a jammer's range to
   * count as solar.
   */
  private static final double ONE_BAND_KILOMETERS = 2 * SpatialScanStatistic.REACH_KILOMETERS;

  /** The radio bursts of one flare follow its ultraviolet by up to this long. */
  private static final int LINGER_WINDOWS = 45 * EvidenceWindows.PER_MINUTE;

  private record FlaggedStation(StationEvidence station, SymptomFlag flag) {}

  /** The stations in daylight that have a flag, and the number in daylight that could have it. */
  private record DaylightCount(List<FlaggedStation> flagged, int capable, boolean quietAtNight) {
    boolean isMajority(int fewest) {
      return flagged.size() >= fewest && 2 * flagged.size() > capable && quietAtNight;
    }

    double median() {
      OrderStatistics sizes = new OrderStatistics();
      flagged.forEach(one -> sizes.add(one.flag.size()));
      return sizes.median();
    }

    String where() {
      return " at "
          + Text.count(flagged.size())
          + " of "
          + Text.count(capable, "station")
          + " in daylight";
    }
  }

  @Override
  public IncidentKind kind() {
    return IncidentKind.SUN;
  }

  @Override
  public int lingerWindows() {
    return LINGER_WINDOWS;
  }

  @Override
  public List<ExplainedProblem> explains(OpenIncident incident) {
    return IncidentRule.anyOf(
        Cause.CN0_DROP_BAND,
        Cause.CN0_DROP_ALL,
        Cause.SLIP_BURST,
        Cause.MULTIPATH_RISE,
        Cause.SIGNAL_LOST,
        Cause.FEW_SATELLITES);
  }

  @Override
  public void evaluate(EvidenceWindow window, OpenIncidents openIncidents) {
    OpenIncident incident = openIncidents.find(kind(), "");
    long earliest =
        incident == null
            ? window.number() - OpenIncident.TOGETHER_WINDOWS
            : incident.sinceWindow() - OpenIncident.TOGETHER_WINDOWS;
    DaylightCount jump =
        count(window, one -> one.sample().measuresTec(), SymptomFlag.TEC_JUMP, earliest);
    DaylightCount fade =
        count(window, one -> !one.sample().bands().isEmpty(), SymptomFlag.FADE, earliest);
    int fewest = incident == null ? FEWEST_STATIONS : FEWEST_STATIONS - 1;
    // One station's paths cross the ionosphere up to 2,000 km apart, so even a small network shows
    // that a jump is widespread.
    boolean jumped = jump.isMajority(fewest);
    boolean faded =
        fade.isMajority(fewest)
            && (jumped
                || isBeyondAnyJammer(fade)
                || (incident != null && affectsAllStationsOrBands(fade)));
    if (!jumped && !faded) {
      return;
    }
    OpenIncident own = incident == null ? openIncidents.open(kind(), "") : incident;
    List<String> evidence = new ArrayList<>();
    if (jumped) {
      evidence.add(
          "TEC jumps by "
              + Text.fixed(jump.median(), 1)
              + " TECU/min on all satellites"
              + jump.where());
      hit(own, jump, window);
    }
    if (faded) {
      evidence.add(
          "C/N0 is down " + Math.round(fade.median()) + " dB on all satellites" + fade.where());
      hit(own, fade, window);
    }
    own.confirm(
        window.number(),
        String.join(", and ", evidence),
        (jumped ? jump.flagged.size() * jump.median() : 0)
            + (faded ? fade.flagged.size() * fade.median() : 0));
  }

  /**
   * Returns a test for the stations affected by a flare that was last seen at most this many
   * windows ago.
   */
  static Predicate<StationEvidence> affectedByFlare(
      EvidenceWindow window, OpenIncidents openIncidents, int windows) {
    OpenIncident sun = openIncidents.find(IncidentKind.SUN, "");
    return station ->
        sun != null
            && window.number() - sun.confirmedWindow() <= windows
            && sun.hits(station.name());
  }

  private static void hit(OpenIncident incident, DaylightCount count, EvidenceWindow window) {
    count.flagged.forEach(
        one -> incident.hit(one.station.name(), one.flag.sinceWindow(), window.number()));
  }

  private static DaylightCount count(
      EvidenceWindow window, Predicate<StationEvidence> able, String name, long earliest) {
    SunPosition sun = new SunPosition(EvidenceWindows.start(window.number()));
    List<StationEvidence> capable = window.placed(able);
    if (capable.stream().allMatch(station -> largest(station, name, earliest) == null)) {
      return new DaylightCount(List.of(), 0, true);
    }
    List<FlaggedStation> flagged = new ArrayList<>();
    int byDay = 0;
    int atNight = 0;
    int seenAtNight = 0;
    for (StationEvidence station : capable) {
      SymptomFlag flag = largest(station, name, earliest);
      double degrees = sun.sunElevationDegrees(station.position());
      if (degrees < NIGHT_DEGREES) {
        atNight++;
        seenAtNight += flag == null ? 0 : 1;
      } else if (flag != null && degrees > 0) {
        byDay++;
        flagged.add(new FlaggedStation(station, flag));
      } else if (degrees >= DAY_DEGREES) {
        byDay++;
      }
    }
    return new DaylightCount(flagged, byDay, seenAtNight <= NIGHT_SHARE * atNight);
  }

  private static @Nullable SymptomFlag largest(
      StationEvidence station, String name, long earliest) {
    return station.sample().flags().stream()
        .filter(flag -> flag.name().equals(name) && flag.sinceWindow() >= earliest)
        .max(Comparator.comparingDouble(SymptomFlag::size))
        .orElse(null);
  }

  private static boolean isBeyondAnyJammer(DaylightCount fade) {
    List<StationEvidence> stations = fade.flagged.stream().map(FlaggedStation::station).toList();
    long broad = stations.stream().filter(station -> fadedBands(station) > 1).count();
    return Regions.widthKilometers(stations)
        > (2 * broad > stations.size()
            ? SpatialScanStatistic.REACH_KILOMETERS
            : ONE_BAND_KILOMETERS);
  }

  /**
   * After a flare, a fade counts even in a small network if it affects every station, or every band
   * at most of the affected stations.
   */
  private static boolean affectsAllStationsOrBands(DaylightCount fade) {
    long broad =
        fade.flagged.stream()
            .map(FlaggedStation::station)
            .filter(one -> fadedBands(one) >= one.sample().bands().size())
            .count();
    return fade.flagged.size() == fade.capable || 2 * broad > fade.flagged.size();
  }

  private static long fadedBands(StationEvidence station) {
    return station.sample().flags().stream()
        .filter(flag -> flag.name().equals(SymptomFlag.FADE))
        .count();
  }
}
