package io.epochwatch.serve.metrics;

import io.epochwatch.gnss.Enu;
import io.epochwatch.qc.status.StationStatus;
import io.epochwatch.qc.status.StationStatus.Equipment;
import io.epochwatch.qc.status.StationStatus.LinkStatus;
import io.epochwatch.qc.status.StationStatus.Place;
import io.epochwatch.qc.status.StationStatus.ProblemStatus;
import io.epochwatch.qc.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.status.StationStatus.SignalStatus;
import io.epochwatch.qc.status.StationStatus.SystemStatus;
import io.epochwatch.serve.network.Condition;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationView;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes the station series from the statuses at each scrape. Nothing is kept between scrapes, so a
 * series is gone as soon as its value is unknown, and a status costs nothing when it arrives.
 */
final class StationSeries {
  private final Network network;
  private final boolean perSatellite;

  StationSeries(Network network, boolean perSatellite) {
    this.network = network;
    this.perSatellite = perSatellite;
  }

  /** The format wants each metric in one piece, so the stations are gone through for each. */
  void write(Exposition out) throws IOException {
    List<StationView> views = network.stations();
    List<byte[]> names =
        views.stream().map(view -> Exposition.encode("station", view.status().station())).toList();
    for (Family family : Family.values()) {
      out.family(family);
      for (int i = 0; i < views.size(); i++) {
        write(out.about(names.get(i)), family, views.get(i));
      }
    }
  }

  private void write(Exposition out, Family family, StationView view) throws IOException {
    switch (family.presence) {
      case KNOWN -> known(out, family, view);
      case FRESH -> {
        if (view.condition() != Condition.STALE) {
          fresh(out, family, view);
        }
      }
      case FLOWING -> {
        if (view.hasCurrentValues()) {
          flowing(out, family, view.status());
        }
      }
      case PER_SATELLITE -> {
        if (perSatellite && view.hasCurrentValues()) {
          satellites(out, family, view.status());
        }
      }
      case PROCESS -> {}
    }
  }

  private static void known(Exposition out, Family family, StationView view) throws IOException {
    StationStatus status = view.status();
    Place place = status.place();
    switch (family) {
      case STALE -> out.value(view.condition() == Condition.STALE ? 1 : 0);
      case STATUS_AGE -> out.value(view.ageSeconds());
      case INFO -> info(out, status);
      case LATITUDE -> out.value(place == null ? null : place.latitudeDegrees());
      case LONGITUDE -> out.value(place == null ? null : place.longitudeDegrees());
      case BYTES -> out.value(status.link().counts().bytes());
      case SKIPPED_BYTES -> out.value(status.link().counts().skippedBytes());
      case CRC_ERRORS -> out.value(status.link().counts().crcErrors());
      case MESSAGES -> {
        for (Map.Entry<Integer, Long> type : status.link().counts().messages().entrySet()) {
          out.label("type", type.getKey().toString()).value(type.getValue());
        }
      }
      case INTERVAL -> out.value(status.intervalSeconds());
      case EPOCHS -> out.value(status.totals().epochs());
      case MISSED_EPOCHS -> out.value(status.totals().missedEpochs());
      case DROPPED_EPOCHS -> out.value(status.totals().droppedEpochs());
      case REJECTED_EPOCHS -> out.value(status.totals().staleEpochs());
      case GAPS -> out.value(status.totals().gaps());
      case CLOCK_JUMPS -> out.value(status.totals().clockJumps());
      case DISPLACEMENTS -> out.value(status.totals().displacements());
      case OBSERVATIONS -> bySystem(out, status, SystemStatus::observations);
      case USABLE_EPOCHS -> bySystem(out, status, SystemStatus::usableEpochs);
      case SLIPS -> bySystem(out, status, SystemStatus::slips);
      case FLAGGED_SLIPS -> bySystem(out, status, SystemStatus::flaggedSlips);
      case DETECTED_SLIPS -> bySystem(out, status, SystemStatus::detectedSlips);
      default -> throw new AssertionError(family);
    }
  }

  private static void fresh(Exposition out, Family family, StationView view) throws IOException {
    LinkStatus link = view.status().link();
    switch (family) {
      case HEALTH -> {
        if (view.isFresh()) {
          out.value(healthCode(view.verdict()));
        }
      }
      case PROBLEM -> problems(out, view.problems());
      case STREAM_UP -> out.value(view.isStreaming() ? 1 : 0);
      case LINK_STATE -> out.label("caster", link.caster()).label("state", link.state()).value(1);
      default -> throw new AssertionError(family);
    }
  }

  private static void flowing(Exposition out, Family family, StationStatus status)
      throws IOException {
    switch (family) {
      case LATENCY -> out.value(status.latencySeconds());
      case POSITION_OFFSET -> offset(out, status.place());
      case SATELLITES -> bySystem(out, status, SystemStatus::satellites);
      case COMPLETENESS -> {
        for (SystemStatus system : status.systems()) {
          out.label("system", system.system()).value(system.completeness());
        }
      }
      case CN0, MULTIPATH -> {
        for (SystemStatus system : status.systems()) {
          for (SignalStatus signal : system.signals()) {
            if (family == Family.CN0) {
              of(out, system, signal).value(signal.cn0DbHz());
            } else {
              of(out, system, signal).label("window", "long").value(signal.longMultipathMeters());
              of(out, system, signal).label("window", "short").value(signal.shortMultipathMeters());
            }
          }
        }
      }
      default -> throw new AssertionError(family);
    }
  }

  private static void satellites(Exposition out, Family family, StationStatus status)
      throws IOException {
    for (SatelliteStatus satellite : status.satellites()) {
      out.label("satellite", satellite.satellite())
          .value(
              switch (family) {
                case SATELLITE_AZIMUTH -> satellite.azimuthDegrees();
                case SATELLITE_ELEVATION -> satellite.elevationDegrees();
                case SATELLITE_CN0 -> satellite.cn0DbHz();
                case SATELLITE_MULTIPATH -> satellite.multipathMeters();
                default -> throw new AssertionError(family);
              });
    }
  }

  private static int healthCode(Condition verdict) {
    return switch (verdict) {
      case OK -> 0;
      case DEGRADED -> 1;
      case DOWN -> 2;
      default -> -1;
    };
  }

  /** A series given twice would make Prometheus complain of the whole scrape. */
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

  private static void offset(Exposition out, @Nullable Place place) throws IOException {
    Enu offset = place == null ? null : place.offsetMeters();
    if (offset != null) {
      out.label("axis", "east").value(offset.east());
      out.label("axis", "north").value(offset.north());
      out.label("axis", "up").value(offset.up());
    }
  }

  private static void bySystem(
      Exposition out, StationStatus status, ToLongFunction<SystemStatus> count) throws IOException {
    for (SystemStatus system : status.systems()) {
      out.label("system", system.system()).value(count.applyAsLong(system));
    }
  }

  private static Exposition of(Exposition out, SystemStatus system, SignalStatus signal) {
    return out.label("system", system.system()).label("signal", signal.signal());
  }
}
