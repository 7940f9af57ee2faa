package io.epochwatch.serve.metrics;

import io.epochwatch.gnss.Enu;
import io.epochwatch.network.incident.Incident;
import io.epochwatch.qc.count.status.StationStatus;
import io.epochwatch.qc.count.status.StationStatus.Equipment;
import io.epochwatch.qc.count.status.StationStatus.LinkStatus;
import io.epochwatch.qc.count.status.StationStatus.Place;
import io.epochwatch.qc.count.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.count.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.count.status.StationStatus.SignalStatus;
import io.epochwatch.qc.count.status.StationStatus.SystemStatus;
import io.epochwatch.serve.coordinates.Coordinates;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes the {@code gnss_*} metrics of all stations from their latest statuses, at each scrape.
 * Nothing is kept between scrapes. A series therefore disappears as soon as its value is unknown,
 * and the arrival of a status costs nothing here.
 */
final class StationSeries {
  /** Writes one station's samples of one family. */
  private interface Samples {
    void write(StationView view) throws IOException;
  }

  private interface SignalSamples {
    void write(SystemStatus system, SignalStatus signal) throws IOException;
  }

  private final Network network;
  private final boolean perSatellite;

  StationSeries(Network network, boolean perSatellite) {
    this.network = network;
    this.perSatellite = perSatellite;
  }

  /**
   * Loops over the stations once for each metric, because the format requires a metric's samples to
   * be together.
   */
  void write(Exposition out) throws IOException {
    List<StationView> views = network.stations();
    List<byte[]> names =
        views.stream().map(view -> Exposition.encode("station", view.status().station())).toList();
    for (MetricFamily family : MetricFamily.values()) {
      out.family(family);
      Samples samples = samples(out, family);
      for (int i = 0; i < views.size(); i++) {
        out.about(names.get(i));
        samples.write(views.get(i));
      }
    }
    incidents(out);
  }

  private void incidents(Exposition out) throws IOException {
    out.family(MetricFamily.INCIDENT);
    if (network.incidents().isCurrent()) {
      for (Incident incident : network.incidents().open()) {
        out.about(Exposition.encode("kind", incident.kind().key()))
            .label("incident", incident.id())
            .label("subject", incident.subject())
            .value(incident.stations().size());
      }
    }
    out.family(MetricFamily.SILENCED_INCIDENT);
    for (Incident incident : network.incidents().open()) {
      if (network.areSilenced(incident.stations())) {
        out.about(Exposition.encode("incident", incident.id())).value(1);
      }
    }
  }

  private void explained(Exposition out, StationView view) throws IOException {
    Set<List<String>> written = new HashSet<>();
    for (ProblemStatus problem : view.problems()) {
      Incident incident =
          network
              .incidents()
              .explaining(view.status().station(), problem.cause(), problem.subject());
      if (incident != null && written.add(List.of(problem.cause(), problem.subject()))) {
        out.label("cause", problem.cause())
            .label("subject", problem.subject())
            .label("incident", incident.id())
            .value(1);
      }
    }
  }

  /** The switch has no default, so that a new metric without a case here does not compile. */
  private Samples samples(Exposition out, MetricFamily family) {
    return switch (family) {
      case HEALTH -> when(StationView::isFresh, view -> out.value(healthCode(view.verdict())));
      case PROBLEM -> view -> problems(out, view.problems());
      case SILENCED ->
          when(view -> network.silence(view.status().station()) != null, view -> out.value(1));
      case PROBLEM_RECURRING -> view -> problems(out, view.recurringProblems());
      case STALE -> view -> out.value(view.condition() == StationCondition.STALE ? 1 : 0);
      case STATUS_AGE -> view -> out.value(view.ageSeconds());
      case INFO -> view -> info(out, view.status());
      case LATITUDE -> view -> out.value(ofPlace(view, Place::latitudeDegrees));
      case LONGITUDE -> view -> out.value(ofPlace(view, Place::longitudeDegrees));
      case POSITION_OFFSET -> flowing(view -> positionOffset(out, view.status().place()));
      case COORDINATE_OFFSET -> view -> coordinateOffset(out, view.status());
      case COORDINATE_VERDICT -> view -> coordinateVerdict(out, view.status());
      case STREAM_UP -> unlessStale(view -> out.value(view.isStreaming() ? 1 : 0));
      case LINK_STATE -> unlessStale(view -> linkState(out, view.status().link()));
      case BYTES -> view -> out.value(view.status().link().counts().bytes());
      case SKIPPED_BYTES -> view -> out.value(view.status().link().counts().skippedBytes());
      case CRC_ERRORS -> view -> out.value(view.status().link().counts().crcErrors());
      case FRAMES_LEFT_OUT -> view -> leftOut(out, view.status().link());
      case MESSAGES -> view -> messages(out, view.status().link());
      case LATENCY -> flowing(view -> out.value(view.status().latencySeconds()));
      case INTERVAL -> view -> out.value(view.status().intervalSeconds());
      case EPOCHS -> view -> out.value(view.status().totals().epochs());
      case MISSED_EPOCHS -> view -> out.value(view.status().totals().missedEpochs());
      case DROPPED_EPOCHS -> view -> out.value(view.status().totals().droppedEpochs());
      case REJECTED_EPOCHS -> view -> out.value(view.status().totals().staleEpochs());
      case FROZEN_EPOCHS -> view -> out.value(view.status().totals().frozenEpochs());
      case GAPS -> view -> out.value(view.status().totals().gaps());
      case CLOCK_JUMPS -> view -> out.value(view.status().totals().clockJumps());
      case DISPLACEMENTS -> view -> out.value(view.status().totals().displacements());
      case SATELLITES -> flowing(bySystem(out, SystemStatus::satellites));
      case OBSERVATIONS -> bySystem(out, SystemStatus::observations);
      case USABLE_EPOCHS -> bySystem(out, SystemStatus::usableEpochs);
      case SLIPS -> bySystem(out, SystemStatus::slips);
      case FLAGGED_SLIPS -> bySystem(out, SystemStatus::flaggedSlips);
      case DETECTED_SLIPS -> bySystem(out, SystemStatus::detectedSlips);
      case COMPLETENESS -> flowing(view -> completeness(out, view.status()));
      case CN0 -> bySignal((system, signal) -> of(out, system, signal).value(signal.cn0DbHz()));
      case MULTIPATH -> bySignal((system, signal) -> multipath(out, system, signal));
      case ROTI -> flowing(view -> out.value(view.status().rotiTecuPerMinute()));
      case SATELLITE_AZIMUTH -> bySatellite(out, SatelliteStatus::azimuthDegrees);
      case SATELLITE_ELEVATION -> bySatellite(out, SatelliteStatus::elevationDegrees);
      case SATELLITE_CN0 -> bySatellite(out, SatelliteStatus::cn0DbHz);
      case SATELLITE_MULTIPATH -> bySatellite(out, SatelliteStatus::multipathMeters);
      case EXPLAINED -> view -> explained(out, view);
      // These belong to no single station, so incidents() writes them.
      case INCIDENT, SILENCED_INCIDENT -> view -> {};
      case LAG -> view -> {}; // It is about the process, and Metrics writes it.
    };
  }

  private static Samples when(Predicate<StationView> condition, Samples samples) {
    return view -> {
      if (condition.test(view)) {
        samples.write(view);
      }
    };
  }

  private static Samples flowing(Samples samples) {
    return when(StationView::hasCurrentValues, samples);
  }

  private static Samples unlessStale(Samples samples) {
    return when(view -> view.condition() != StationCondition.STALE, samples);
  }

  private static Samples bySystem(Exposition out, ToLongFunction<SystemStatus> count) {
    return view -> {
      for (SystemStatus system : view.status().systems()) {
        out.label("system", system.system()).value(count.applyAsLong(system));
      }
    };
  }

  private Samples bySatellite(Exposition out, Function<SatelliteStatus, @Nullable Double> value) {
    return when(
        view -> perSatellite && view.hasCurrentValues(),
        view -> {
          for (SatelliteStatus satellite : view.status().satellites()) {
            out.label("satellite", satellite.satellite()).value(value.apply(satellite));
          }
        });
  }

  private static Samples bySignal(SignalSamples samples) {
    return flowing(
        view -> {
          for (SystemStatus system : view.status().systems()) {
            for (SignalStatus signal : system.signals()) {
              samples.write(system, signal);
            }
          }
        });
  }

  private static void multipath(Exposition out, SystemStatus system, SignalStatus signal)
      throws IOException {
    of(out, system, signal).label("window", "long").value(signal.longMultipathMeters());
    of(out, system, signal).label("window", "short").value(signal.shortMultipathMeters());
  }

  private static Exposition of(Exposition out, SystemStatus system, SignalStatus signal) {
    return out.label("system", system.system()).label("signal", signal.signal());
  }

  private static @Nullable Double ofPlace(StationView view, Function<Place, Double> value) {
    Place place = view.status().place();
    return place == null ? null : value.apply(place);
  }

  private static void linkState(Exposition out, LinkStatus link) throws IOException {
    out.label("caster", link.caster()).label("state", link.state()).value(1);
  }

  private static void completeness(Exposition out, StationStatus status) throws IOException {
    for (SystemStatus system : status.systems()) {
      out.label("system", system.system()).value(system.completeness());
    }
  }

  private static void leftOut(Exposition out, LinkStatus link) throws IOException {
    long withoutReason = link.counts().skippedFrames();
    for (Map.Entry<String, Long> reason : link.counts().leftOut().entrySet()) {
      out.label("reason", reason.getKey()).value(reason.getValue());
      withoutReason -= reason.getValue();
    }
    out.label("reason", "other").value(withoutReason);
  }

  private static void messages(Exposition out, LinkStatus link) throws IOException {
    for (Map.Entry<Integer, Long> type : link.counts().messages().entrySet()) {
      out.label("type", type.getKey().toString()).value(type.getValue());
    }
  }

  private static int healthCode(StationCondition verdict) {
    return switch (verdict) {
      case OK -> 0;
      case DEGRADED -> 1;
      case DOWN -> 2;
      case WARMING_UP, STALE, ENDED -> -1;
    };
  }

  /**
   * Writes each problem once, because Prometheus complains about a scrape with a duplicate series.
   */
  private static void problems(Exposition out, List<ProblemStatus> problems) throws IOException {
    Set<List<String>> written = new HashSet<>();
    for (ProblemStatus problem : problems) {
      if (written.add(List.of(problem.cause(), problem.subject()))) {
        out.label("cause", problem.cause()).label("subject", problem.subject()).value(1);
      }
    }
  }

  private static void info(Exposition out, StationStatus status) throws IOException {
    Equipment equipment = status.equipment();
    out.label("caster", status.link().caster())
        .label("receiver", equipment.receiverType())
        .label("firmware", equipment.receiverFirmware())
        .label("antenna", equipment.antennaType())
        .label("simulated", Boolean.toString(status.simulated()))
        .value(1);
  }

  private void coordinateVerdict(Exposition out, StationStatus status) throws IOException {
    Coordinates.Latest latest = network.coordinates().latest(status);
    if (latest != null) {
      out.label("verdict", latest.verdict().key())
          .label("reason", latest.outdated() ? "outdated" : latest.solution().reason())
          .value(1);
    }
  }

  private void coordinateOffset(Exposition out, StationStatus status) throws IOException {
    Coordinates.Latest latest = network.coordinates().latest(status);
    byAxis(out, latest == null || latest.outdated() ? null : latest.solution().offset());
  }

  private static void positionOffset(Exposition out, @Nullable Place place) throws IOException {
    byAxis(out, place == null ? null : place.offsetMeters());
  }

  private static void byAxis(Exposition out, @Nullable Enu offset) throws IOException {
    if (offset != null) {
      out.label("axis", "east").value(offset.east());
      out.label("axis", "north").value(offset.north());
      out.label("axis", "up").value(offset.up());
    }
  }
}
