package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.figures.Figures;
import io.epochwatch.anubis.figures.Messages;
import io.epochwatch.anubis.figures.Series;
import io.epochwatch.anubis.figures.Snapshot;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.orbit.Orbits;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sections that are time series by satellite: directions, multipath, strength and health. */
final class GridSections {
  private GridSections() {}

  static void directions(Rows rows, Figures figures) {
    List<Long> steps = figures.steps();
    directions(rows, figures, steps, "ELE", Snapshot.Quantity.ELEVATION_DEGREES);
    rows.end();
    directions(rows, figures, steps, "AZI", Snapshot.Quantity.AZIMUTH_DEGREES);
  }

  private static void directions(
      Rows rows, Figures figures, List<Long> steps, String suffix, Snapshot.Quantity quantity) {
    rows.gridLegend("GNS" + suffix, "Mean");
    for (SystemFigures system : figures.systems()) {
      String key = system.system().abbreviation() + suffix;
      for (long step : steps) {
        Snapshot snapshot = figures.snapshots().get(step);
        double[] degrees =
            snapshot == null ? Series.emptyRow() : snapshot.row(system.system(), quantity);
        double mean =
            quantity == Snapshot.Quantity.AZIMUTH_DEGREES
                ? circularMean(degrees)
                : Series.mean(degrees);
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

  static void multipath(Rows rows, Figures figures, int verbosity) {
    Map<String, Series> all = new LinkedHashMap<>();
    for (SystemFigures system : figures.systems()) {
      keyed(system, 'M', figures.multipath(system.system()), all);
    }
    rows.gridLegend("GNSMxx", "mean");
    for (Map.Entry<String, Series> code : all.entrySet()) {
      rows.whole(code.getKey()).grid(code.getValue().mean(), 2, code.getValue().satelliteMeans());
    }
    rows.end();
    if (verbosity >= 2) {
      for (Map.Entry<String, Series> code : all.entrySet()) {
        series(rows, code.getKey(), code.getValue(), code.getValue().steps().keySet());
        rows.end();
      }
    }
  }

  static void strength(Rows rows, Figures figures, int verbosity) {
    Map<String, Series> all = new LinkedHashMap<>();
    for (SystemFigures system : figures.systems()) {
      keyed(system, 'S', figures.strength(system.system()), all);
    }
    rows.gridLegend("GNSSxx", "mean");
    for (Map.Entry<String, Series> type : all.entrySet()) {
      double[] means = type.getValue().satelliteMeans();
      rows.whole(type.getKey()).grid(Series.mean(means), 2, means);
    }
    if (verbosity >= 2) {
      rows.end();
      List<Long> steps = figures.steps();
      for (Map.Entry<String, Series> type : all.entrySet()) {
        series(rows, type.getKey(), type.getValue(), steps);
        rows.end();
      }
    }
  }

  /** Keys such as GPSM1C, or GPSMP2 for RINEX 2. */
  private static void keyed(
      SystemFigures system, char letter, Map<String, Series> byName, Map<String, Series> byKey) {
    for (Map.Entry<String, Series> entry : byName.entrySet()) {
      String name = entry.getKey();
      byKey.put(
          system.system().abbreviation() + letter + name.substring(name.length() - 2),
          entry.getValue());
    }
  }

  private static void series(Rows rows, String key, Series series, Collection<Long> steps) {
    double[] none = Series.emptyRow();
    for (long step : steps) {
      double[] values = series.steps().getOrDefault(step, none);
      rows.at(key, step).grid(Series.mean(values), 2, values);
    }
  }

  static void health(Rows rows, Figures figures, int verbosity) {
    rows.gridLegend("GNSIxx", "");
    messages(rows, figures, false);
    if (verbosity >= 2) {
      messages(rows, figures, true);
    }
  }

  /** A row at each time for which the system has a message: of health, or of message counts. */
  private static void messages(Rows rows, Figures figures, boolean counts) {
    Messages messages = figures.messages();
    for (GnssSystem system : GnssSystem.ALL) {
      String key = system.abbreviation() + (counts ? "RED" : "HLT");
      List<Satellite> satellites = messages.satellites(system);
      Set<Long> times = messages.times(system, figures.fromNanos(), figures.toNanos()).keySet();
      for (long nanos : times) {
        double[] cells = Series.emptyRow();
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
