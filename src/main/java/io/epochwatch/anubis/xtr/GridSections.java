package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.figures.NavigationMessages;
import io.epochwatch.anubis.figures.SignalSeries;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TimeStepSample;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.Orbits;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes the sections of Anubis's xtr report that have a column for each satellite and a row for
 * each time: elevation and azimuth, code multipath, signal strength, and satellite health.
 */
final class GridSections {
  private GridSections() {}

  static void directions(RowWriter rows, StationFigures figures) {
    List<Long> steps = figures.steps();
    directions(rows, figures, steps, "ELE", TimeStepSample.Quantity.ELEVATION_DEGREES);
    rows.end();
    directions(rows, figures, steps, "AZI", TimeStepSample.Quantity.AZIMUTH_DEGREES);
  }

  private static void directions(
      RowWriter rows,
      StationFigures figures,
      List<Long> steps,
      String suffix,
      TimeStepSample.Quantity quantity) {
    rows.gridLegend("GNS" + suffix, "Mean");
    for (SystemFigures system : figures.systems()) {
      String key = system.system().abbreviation() + suffix;
      for (long step : steps) {
        TimeStepSample snapshot = figures.snapshots().get(step);
        double[] degrees =
            snapshot == null ? SignalSeries.emptyRow() : snapshot.row(system.system(), quantity);
        double mean =
            quantity == TimeStepSample.Quantity.AZIMUTH_DEGREES
                ? circularMean(degrees)
                : SignalSeries.mean(degrees);
        for (int number = 0; number < degrees.length; number++) {
          degrees[number] = Math.floor(degrees[number]);
        }
        rows.at(key, step).grid(Math.floor(mean), 0, degrees);
      }
    }
  }

  private static double circularMean(double[] degrees) {
    double east = 0;
    double north = 0;
    for (double each : degrees) {
      if (!Double.isNaN(each)) {
        east += Math.sin(Math.toRadians(each));
        north += Math.cos(Math.toRadians(each));
      }
    }
    return east == 0 && north == 0
        ? Double.NaN
        : (Math.toDegrees(Math.atan2(east, north)) + 360) % 360;
  }

  static void multipath(RowWriter rows, StationFigures figures, int verbosity) {
    Map<String, SignalSeries> all = new LinkedHashMap<>();
    for (SystemFigures system : figures.systems()) {
      keyed(system, 'M', figures.multipath(system.system()), all);
    }
    rows.gridLegend("GNSMxx", "mean");
    for (Map.Entry<String, SignalSeries> code : all.entrySet()) {
      rows.whole(code.getKey()).grid(code.getValue().mean(), 2, code.getValue().satelliteMeans());
    }
    rows.end();
    if (verbosity >= 2) {
      for (Map.Entry<String, SignalSeries> code : all.entrySet()) {
        series(rows, code.getKey(), code.getValue(), code.getValue().steps().keySet());
        rows.end();
      }
    }
  }

  static void strength(RowWriter rows, StationFigures figures, int verbosity) {
    Map<String, SignalSeries> all = new LinkedHashMap<>();
    for (SystemFigures system : figures.systems()) {
      keyed(system, 'S', figures.strength(system.system()), all);
    }
    rows.gridLegend("GNSSxx", "mean");
    for (Map.Entry<String, SignalSeries> type : all.entrySet()) {
      double[] means = type.getValue().satelliteMeans();
      rows.whole(type.getKey()).grid(SignalSeries.mean(means), 2, means);
    }
    if (verbosity >= 2) {
      rows.end();
      List<Long> steps = figures.steps();
      for (Map.Entry<String, SignalSeries> type : all.entrySet()) {
        series(rows, type.getKey(), type.getValue(), steps);
        rows.end();
      }
    }
  }

  /** Adds each series under its row key, such as GPSM1C, or GPSMP2 for RINEX 2. */
  private static void keyed(
      SystemFigures system,
      char letter,
      Map<String, SignalSeries> byName,
      Map<String, SignalSeries> byKey) {
    for (Map.Entry<String, SignalSeries> entry : byName.entrySet()) {
      String name = entry.getKey();
      byKey.put(
          system.system().abbreviation() + letter + name.substring(name.length() - 2),
          entry.getValue());
    }
  }

  private static void series(
      RowWriter rows, String key, SignalSeries series, Collection<Long> steps) {
    double[] none = SignalSeries.emptyRow();
    for (long step : steps) {
      double[] values = series.steps().getOrDefault(step, none);
      rows.at(key, step).grid(SignalSeries.mean(values), 2, values);
    }
  }

  static void health(RowWriter rows, StationFigures figures, int verbosity) {
    rows.gridLegend("GNSIxx", "");
    messages(rows, figures, false);
    if (verbosity >= 2) {
      messages(rows, figures, true);
    }
  }

  /**
   * Writes a row for each time with a navigation message. The cells are health flags, or with
   * {@code counts} numbers of messages.
   */
  private static void messages(RowWriter rows, StationFigures figures, boolean counts) {
    NavigationMessages messages = figures.messages();
    for (GnssSystem system : GnssSystem.ALL) {
      String key = system.abbreviation() + (counts ? "RED" : "HLT");
      List<Satellite> satellites = messages.satellites(system);
      Set<Long> times = messages.times(system, figures.fromNanos(), figures.toNanos()).keySet();
      for (long nanos : times) {
        double[] cells = SignalSeries.emptyRow();
        for (Satellite satellite : satellites) {
          Ephemeris message = messages.atOrAfter(satellite, nanos);
          if (message != null) {
            cells[satellite.number()] =
                counts ? messages.countWith(message) : Orbits.isHealthy(message) ? 1 : 0;
          }
        }
        rows.at(key, nanos - figures.lagNanos(system)).noLead().cells(cells);
      }
      if (!satellites.isEmpty()) {
        rows.end();
      }
    }
  }
}
