package io.epochwatch.anubis;

import io.epochwatch.anubis.config.XmlText;
import io.epochwatch.anubis.figures.SignalSeries;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TimeStepSample;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the {@code data_epo} block of Anubis's QC XML, which the flag {@code -e} asks for. It
 * lists each satellite's direction, band counts, multipath and signal strength at each report time
 * step.
 */
final class EpochBlock {
  private static final List<String> NAMES = List.of("ele", "azi", "cbn", "lbn");

  private EpochBlock() {}

  static void write(XmlText xml, StationFigures figures) {
    xml.open("data_epo");
    for (SystemFigures each : figures.systems()) {
      GnssSystem system = each.system();
      Map<String, SignalSeries> series = new LinkedHashMap<>(figures.multipath(system));
      series.putAll(figures.strength(system));
      xml.open("system", "type", system.abbreviation());
      for (Map.Entry<Long, TimeStepSample> step : figures.snapshots().entrySet()) {
        List<Satellite> satellites = step.getValue().satellites(system);
        if (!satellites.isEmpty()) {
          String count = Integer.toString(satellites.size());
          xml.open("epoch", "time", QcXml.time(step.getKey()), "nsat", count);
          for (Satellite satellite : satellites) {
            satellite(xml, satellite, step.getKey(), step.getValue(), series);
          }
          xml.close();
        }
      }
      xml.close();
    }
    xml.close();
  }

  /** As in Anubis, a signal strength is also written in an element named {@code mpth}. */
  private static void satellite(
      XmlText xml,
      Satellite satellite,
      long step,
      TimeStepSample snapshot,
      Map<String, SignalSeries> series) {
    xml.open("sat", "id", satellite.toString());
    for (TimeStepSample.Quantity quantity : TimeStepSample.Quantity.values()) {
      double value = snapshot.row(satellite.system(), quantity)[satellite.number()];
      xml.leaf(NAMES.get(quantity.ordinal()), QcXml.number(Math.floor(value), 0));
    }
    for (Map.Entry<String, SignalSeries> type : series.entrySet()) {
      double[] row = type.getValue().steps().get(step);
      if (row != null && !Double.isNaN(row[satellite.number()])) {
        xml.open("obs", "type", type.getKey());
        xml.leaf("mpth", QcXml.number(row[satellite.number()], 1)).close();
      }
    }
    xml.close();
  }
}
