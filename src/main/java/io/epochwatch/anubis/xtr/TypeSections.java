package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.figures.BandFigures;
import io.epochwatch.anubis.figures.SignalSeries;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.anubis.figures.TimeStepSample;
import io.epochwatch.anubis.figures.TypeFigures;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.rinex.header.ObservationHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Writes two sections of Anubis's xtr report. "Observation types" lists the satellites and types
 * that were observed. "Band available" shows how often each satellite had two frequency bands.
 */
final class TypeSections {
  private TypeSections() {}

  static void types(
      RowWriter rows, StationFigures figures, ObservationHeader header, int verbosity) {
    List<String> systems =
        figures.systems().stream().map(each -> each.system().abbreviation()).toList();
    rows.whole("GNSSYS").names(systems);
    rows.end();
    for (SystemFigures system : figures.systems()) {
      if (!system.types().isEmpty()) {
        TypeFigures first = system.types().get(0);
        rows.whole(key(system, "SAT")).count(first.satellites(), 8).satellites(first);
      }
    }
    rows.end();
    for (Map.Entry<String, List<String>> declared : HeaderTypes.of(header).entrySet()) {
      rows.whole(declared.getKey() + "HDR").names(declared.getValue());
    }
    for (SystemFigures system : figures.systems()) {
      rows.whole(key(system, "OBS")).names(names(system, 0));
    }
    if (verbosity >= 2) {
      rows.end();
      for (SystemFigures system : figures.systems()) {
        for (TypeFigures type : system.types()) {
          rows.detail(key(system, type.name())).noLead().satellites(type);
        }
      }
    }
    if (verbosity >= 3) {
      rows.end();
      for (SystemFigures system : figures.systems()) {
        typesBySatellite(rows, system, figures.qc().columns());
      }
    }
  }

  private static void typesBySatellite(RowWriter rows, SystemFigures system, int columns) {
    for (int number = 1; number <= columns; number++) {
      List<String> names = names(system, number);
      if (!names.isEmpty()) {
        rows.detail(Satellite.of(system.system(), number) + "OBS").names(names);
      }
    }
  }

  /** The names of the types that one satellite delivered, or that any did if the number is zero. */
  private static List<String> names(SystemFigures system, int number) {
    List<String> names = new ArrayList<>();
    for (TypeFigures type : system.types()) {
      if (number == 0 || type.cameFrom(number)) {
        names.add(type.name());
      }
    }
    return names;
  }

  static void bands(RowWriter rows, StationFigures figures, int verbosity) {
    rows.gridLegend("GNSxEP", "FewBand");
    for (SystemFigures system : figures.systems()) {
      dualShares(rows.whole(key(system, "CEP")), system.bands(), system.bands().code());
      dualShares(rows.whole(key(system, "LEP")), system.bands(), system.bands().phase());
    }
    if (verbosity >= 2) {
      rows.end();
      rows.gridLegend("NxBAND", "nSatell");
      bandCounts(rows, figures, "CBN", TimeStepSample.Quantity.CODE_BANDS);
      bandCounts(rows, figures, "LBN", TimeStepSample.Quantity.PHASE_BANDS);
    }
    if (verbosity >= 3) {
      rows.end();
      rows.legend("GNSBND").add(" C<2 L<2 nSv SvList").end();
      for (SystemFigures system : figures.systems()) {
        poorEpochs(rows, system);
      }
    }
  }

  private static void dualShares(RowWriter rows, BandFigures bands, BandFigures.Counts counts) {
    double[] percents = SignalSeries.emptyRow();
    for (int number = 1; number < percents.length; number++) {
      percents[number] = bands.dualPercent(counts, number);
    }
    rows.grid((double) counts.poorSatelliteEpochs(), 0, percents);
  }

  private static void bandCounts(
      RowWriter rows, StationFigures figures, String suffix, TimeStepSample.Quantity quantity) {
    for (SystemFigures system : figures.systems()) {
      for (Map.Entry<Long, TimeStepSample> step : figures.snapshots().entrySet()) {
        int observed = step.getValue().satellites(system.system()).size();
        if (observed > 0) {
          rows.at(key(system, suffix), step.getKey())
              .grid(observed, 0, step.getValue().row(system.system(), quantity));
        }
      }
    }
  }

  private static void poorEpochs(RowWriter rows, SystemFigures system) {
    String key = key(system, "XBN");
    for (BandFigures.PoorEpoch epoch : system.bands().poorEpochs()) {
      rows.at(key, epoch.nanos()).count(epoch.withoutCodes(), 4).count(epoch.withoutPhases(), 4);
      rows.count(epoch.observed(), 4);
      for (Satellite satellite : epoch.satellites()) {
        rows.right(satellite.toString(), 4);
      }
      rows.end();
    }
  }

  private static String key(SystemFigures system, String suffix) {
    return system.system().abbreviation() + suffix;
  }
}
