package io.epochwatch.serve.metrics;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.StreamCounts;
import io.epochwatch.qc.status.StationStatus;
import io.epochwatch.qc.status.StationStatus.Equipment;
import io.epochwatch.qc.status.StationStatus.LinkStatus;
import io.epochwatch.qc.status.StationStatus.Place;
import io.epochwatch.qc.status.StationStatus.SatelliteStatus;
import io.epochwatch.qc.status.StationStatus.SignalStatus;
import io.epochwatch.qc.status.StationStatus.SystemStatus;
import io.epochwatch.qc.status.StationStatus.Totals;
import io.epochwatch.serve.network.Condition;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationView;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;

/**
 * Makes the station series from the statuses at each scrape. Nothing is kept between scrapes, so a
 * series is gone as soon as its value is unknown, and a status costs nothing when it arrives.
 */
final class StationCollector implements MultiCollector {
  private final Network network;
  private final boolean perSatellite;

  StationCollector(Network network, boolean perSatellite) {
    this.network = network;
    this.perSatellite = perSatellite;
  }

  @Override
  public MetricSnapshots collect() {
    Samples out = new Samples();
    for (StationView view : network.stations()) {
      StationStatus status = view.status();
      Labels station = Labels.of("station", status.station());
      health(out, station, view);
      identity(out, station, status);
      stream(out, station, status.link().counts());
      totals(out, station, status.totals());
      for (SystemStatus system : status.systems()) {
        system(out, station.add("system", system.system()), system, view.hasCurrentValues());
      }
      if (view.hasCurrentValues()) {
        current(out, station, status);
      }
    }
    return out.snapshots();
  }

  private static void health(Samples out, Labels station, StationView view) {
    out.gauge(Family.STALE, station, view.condition() == Condition.STALE ? 1 : 0);
    out.gauge(Family.STATUS_AGE, station, view.ageSeconds());
    if (view.isFresh()) {
      out.gauge(Family.HEALTH, station, healthCode(view.verdict()));
    }
    if (view.condition() != Condition.STALE) {
      LinkStatus link = view.status().link();
      out.gauge(Family.STREAM_UP, station, view.isStreaming() ? 1 : 0);
      out.gauge(
          Family.LINK_STATE, station.add("caster", link.caster()).add("state", link.state()), 1);
    }
    view.problems().stream()
        .map(problem -> station.add("cause", problem.cause()).add("subject", problem.subject()))
        .distinct()
        .forEach(labels -> out.gauge(Family.PROBLEM, labels, 1));
  }

  private static int healthCode(Condition verdict) {
    return switch (verdict) {
      case OK -> 0;
      case DEGRADED -> 1;
      case DOWN -> 2;
      default -> -1;
    };
  }

  private static void identity(Samples out, Labels station, StationStatus status) {
    Equipment equipment = status.equipment();
    out.info(
        Family.INFO,
        Labels.builder()
            .label("station", status.station())
            .label("caster", status.link().caster())
            .label("receiver", equipment.receiverType())
            .label("firmware", equipment.receiverFirmware())
            .label("antenna", equipment.antennaType())
            .label("simulated", Boolean.toString(status.simulated()))
            .build());
    out.gauge(Family.INTERVAL, station, status.intervalSeconds());
    Place place = status.place();
    if (place != null) {
      out.gauge(Family.LATITUDE, station, place.latitudeDegrees());
      out.gauge(Family.LONGITUDE, station, place.longitudeDegrees());
    }
  }

  private static void stream(Samples out, Labels station, StreamCounts counts) {
    out.counter(Family.BYTES, station, counts.bytes());
    out.counter(Family.SKIPPED_BYTES, station, counts.skippedBytes());
    out.counter(Family.CRC_ERRORS, station, counts.crcErrors());
    counts
        .messages()
        .forEach(
            (type, count) ->
                out.counter(Family.MESSAGES, station.add("type", type.toString()), count));
  }

  private static void totals(Samples out, Labels station, Totals totals) {
    out.counter(Family.EPOCHS, station, totals.epochs());
    out.counter(Family.MISSED_EPOCHS, station, totals.missedEpochs());
    out.counter(Family.DROPPED_EPOCHS, station, totals.droppedEpochs());
    out.counter(Family.REJECTED_EPOCHS, station, totals.staleEpochs());
    out.counter(Family.GAPS, station, totals.gaps());
    out.counter(Family.CLOCK_JUMPS, station, totals.clockJumps());
    out.counter(Family.DISPLACEMENTS, station, totals.displacements());
  }

  private static void system(Samples out, Labels labels, SystemStatus system, boolean current) {
    out.counter(Family.OBSERVATIONS, labels, system.observations());
    out.counter(Family.USABLE_EPOCHS, labels, system.usableEpochs());
    out.counter(Family.SLIPS, labels, system.slips());
    out.counter(Family.FLAGGED_SLIPS, labels, system.flaggedSlips());
    out.counter(Family.DETECTED_SLIPS, labels, system.detectedSlips());
    if (!current) {
      return;
    }
    out.gauge(Family.SATELLITES, labels, system.satellites());
    out.gauge(Family.COMPLETENESS, labels, system.completeness());
    for (SignalStatus signal : system.signals()) {
      Labels ofSignal = labels.add("signal", signal.signal());
      out.gauge(Family.CN0, ofSignal, signal.cn0DbHz());
      out.gauge(Family.MULTIPATH, ofSignal.add("window", "long"), signal.longMultipathMeters());
      out.gauge(Family.MULTIPATH, ofSignal.add("window", "short"), signal.shortMultipathMeters());
    }
  }

  private void current(Samples out, Labels station, StationStatus status) {
    out.gauge(Family.LATENCY, station, status.latencySeconds());
    Enu offset = status.place() == null ? null : status.place().offsetMeters();
    if (offset != null) {
      out.gauge(Family.POSITION_OFFSET, station.add("axis", "east"), offset.east());
      out.gauge(Family.POSITION_OFFSET, station.add("axis", "north"), offset.north());
      out.gauge(Family.POSITION_OFFSET, station.add("axis", "up"), offset.up());
    }
    if (perSatellite) {
      for (SatelliteStatus satellite : status.satellites()) {
        Labels labels = station.add("satellite", satellite.satellite());
        out.gauge(Family.SATELLITE_AZIMUTH, labels, satellite.azimuthDegrees());
        out.gauge(Family.SATELLITE_ELEVATION, labels, satellite.elevationDegrees());
        out.gauge(Family.SATELLITE_CN0, labels, satellite.cn0DbHz());
        out.gauge(Family.SATELLITE_MULTIPATH, labels, satellite.multipathMeters());
      }
    }
  }
}
