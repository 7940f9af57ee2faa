package io.epochwatch.anubis.xtr;

import io.epochwatch.anubis.config.QcSettings;
import io.epochwatch.anubis.figures.DataSource;
import io.epochwatch.anubis.figures.PositionSolutions;
import io.epochwatch.anubis.figures.SamplingAndGaps;
import io.epochwatch.anubis.figures.StationFigures;
import io.epochwatch.anubis.figures.SystemFigures;
import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Geodetic;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.result.Fix;
import io.epochwatch.text.Decimals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes the two position sections of Anubis's xtr report. "Estimated values" has each system's
 * mean position and its scatter. "Key-parameter indicators" has the share of positions within the
 * limits of error and PDOP.
 */
final class PositionSections {
  private static final int KPI_WIDTH = 9;

  private PositionSections() {}

  static void estimates(RowWriter rows, StationFigures figures, int verbosity) {
    SamplingAndGaps timing = figures.timing();
    rows.whole("PERIOD").add(" ").left(TimeFormat.time(timing.firstNanos()), 24);
    rows.left(TimeFormat.time(timing.lastNanos()), 24).end();
    rows.whole("SAMPLE").add(" ").left(Decimals.fixed(timing.sampleSeconds(), 3), 24).end();
    Set<Map.Entry<GnssSystem, PositionSolutions>> systems = figures.solutions().entrySet();
    Map<String, PositionSolutions> means = new LinkedHashMap<>();
    figures.solutions().forEach((system, own) -> means.put(system.abbreviation(), own));
    PositionSolutions joint = figures.jointSolutions();
    if (joint != null) {
      means.put("GNS", joint);
    }
    for (Map.Entry<String, PositionSolutions> mean : means.entrySet()) {
      PositionSolutions solutions = mean.getValue();
      rows.whole("XYZ" + mean.getKey()).add(" ").vector(solutions.mean(), 16, 4);
      scatter(rows, solutions.scatterXyz(), solutions);
    }
    for (Map.Entry<String, PositionSolutions> mean : means.entrySet()) {
      PositionSolutions solutions = mean.getValue();
      geodetic(rows.whole("BLH" + mean.getKey()).add(" "), solutions.mean(), 16);
      scatter(rows, solutions.scatterNorthEastUp(), solutions);
    }
    if (verbosity < 2 || systems.isEmpty()) {
      return;
    }
    rows.end();
    rows.legend("POSGNS")
        .add("           X [m]           Y [m]           Z [m]         B [deg]         L [deg]")
        .add("     H [m]   GDOP  PDOP  HDOP  VDOP      REC_CLK[m] #Sat #Excl")
        .end();
    for (Map.Entry<GnssSystem, PositionSolutions> system : systems) {
      for (PositionSolutions.Solution solution : system.getValue().all()) {
        Fix fix = solution.fix();
        rows.at("POS" + system.getKey().abbreviation(), fix.time().nanos()).add(" ");
        geodetic(rows.vector(solution.marker(), 16, 4), solution.marker(), 10);
        rows.number(fix.dop().geometric(), 6, 1).number(fix.dop().position(), 6, 1);
        rows.number(fix.dop().horizontal(), 6, 1).number(fix.dop().vertical(), 6, 1);
        rows.number(fix.clockMeters(), 16, 1).count(solution.observed(), 5);
        rows.count(solution.observed() - fix.used(), 6).end();
      }
      rows.end();
    }
  }

  /** Longitudes run from 0° to 360°. */
  private static void geodetic(RowWriter rows, Vector3 position, int heightWidth) {
    Geodetic place = Geodetic.of(position);
    rows.number(place.latitudeDegrees(), 16, 9)
        .number((place.longitudeDegrees() + 360) % 360, 16, 9)
        .number(place.heightMeters(), heightWidth, 4);
  }

  private static void scatter(RowWriter rows, Vector3 meters, PositionSolutions solutions) {
    rows.vector(meters, 8, 1).count(solutions.used(), 6);
    rows.count(solutions.all().size() - solutions.used(), 6).end();
  }

  /**
   * Writes the indicators. The reference position is the configured one, else the header's, else
   * the system's own mean.
   */
  static void indicators(RowWriter rows, StationFigures figures, DataSource source, int verbosity) {
    Vector3 declared =
        source.description().position().length() > 0
            ? source.description().position()
            : source.header(figures).marker().position();
    for (SystemFigures system : figures.systems()) {
      PositionSolutions solutions = figures.solutions().get(system.system());
      if (solutions != null) {
        LocalFrame reference = new LocalFrame(declared == null ? solutions.mean() : declared);
        indicators(rows, figures, system, solutions, reference);
        if (verbosity >= 2) {
          errors(rows, figures, system.system(), solutions, reference);
        }
        rows.end();
      }
    }
  }

  private static void indicators(
      RowWriter rows,
      StationFigures figures,
      SystemFigures system,
      PositionSolutions solutions,
      LocalFrame reference) {
    QcSettings.KpiLimits limits = figures.qc().limits();
    int solved = solutions.all().size();
    int goodDop = 0;
    int goodHorizontal = 0;
    int goodVertical = 0;
    for (PositionSolutions.Solution solution : solutions.all()) {
      String flags = flags(solution, reference, limits);
      goodDop += flags.contains("D") ? 1 : 0;
      goodHorizontal += flags.startsWith("DH") ? 1 : 0;
      goodVertical += flags.contains("D") && flags.contains("V") ? 1 : 0;
    }
    // A position is computed only every pos_int seconds, so only that fraction of the epochs is
    // expected to have one.
    double due = Math.min(1, figures.timing().sampleSeconds() / figures.qc().positionSeconds());
    int present = system.bands().presentEpochs();
    double expectedFixes = Math.max(solved, Math.ceil(figures.expectedEpochs() * due - 1e-9));
    double possibleFixes = Math.max(solved, Math.ceil(present * due - 1e-9));
    String name = system.system().abbreviation();
    rows.legend("GNSKPI").add(" ");
    for (String title :
        List.of("CountOK", "CountXX", "%_Expect", "%_Exist", "%_Posit", "%_DopOK")) {
      rows.right(title, KPI_WIDTH);
    }
    rows.end();
    double none = Double.NaN;
    shares(rows.whole(name + "_EP"), solved, expectedFixes, possibleFixes, solved, none);
    shares(rows.whole(name + "_DH"), goodHorizontal, expectedFixes, possibleFixes, solved, goodDop);
    shares(rows.whole(name + "_DV"), goodVertical, expectedFixes, possibleFixes, solved, goodDop);
    shares(rows.whole(name + "_PD"), goodDop, expectedFixes, possibleFixes, solved, goodDop);
    int dual = system.bands().usableEpochs();
    shares(rows.whole(name + "_DF"), dual, (double) figures.expectedEpochs(), present, none, none);
  }

  /**
   * Writes the good count, the bad count ({@code totals[1] - good}), and the good count as a
   * percentage of each total.
   */
  private static void shares(RowWriter rows, int good, double... totals) {
    rows.add(" ").count(good, KPI_WIDTH).count((long) totals[1] - good, KPI_WIDTH);
    for (double whole : totals) {
      rows.number(100.0 * good / whole, KPI_WIDTH, 3);
    }
    rows.end();
  }

  private static void errors(
      RowWriter rows,
      StationFigures figures,
      GnssSystem system,
      PositionSolutions solutions,
      LocalFrame reference) {
    rows.end();
    rows.legend("GNSKPI").add("     dN[m]    dE[m]    dU[m]     PDOP    Flags").end();
    for (PositionSolutions.Solution solution : solutions.all()) {
      Enu error = reference.toEnu(solution.marker().minus(reference.origin()));
      rows.at(system.abbreviation() + "KPI", solution.fix().time().nanos())
          .add(" ")
          .vector(new Vector3(error.north(), error.east(), error.up()), KPI_WIDTH, 3)
          .number(solution.fix().dop().position(), KPI_WIDTH, 3)
          .right(flags(solution, reference, figures.qc().limits()), KPI_WIDTH)
          .end();
    }
  }

  /**
   * Three flags: D if the PDOP is within its limit, H if the horizontal error is, and V if the
   * vertical error is.
   */
  private static String flags(
      PositionSolutions.Solution solution, LocalFrame reference, QcSettings.KpiLimits limits) {
    Enu error = reference.toEnu(solution.marker().minus(reference.origin()));
    return (solution.fix().dop().position() <= limits.dop() ? "D" : "-")
        + (Math.hypot(error.north(), error.east()) <= limits.horizontalMeters() ? "H" : "-")
        + (Math.abs(error.up()) <= limits.verticalMeters() ? "V" : "-");
  }
}
