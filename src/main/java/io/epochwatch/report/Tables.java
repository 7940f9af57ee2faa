package io.epochwatch.report;

import io.epochwatch.gnss.Enu;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.LocalFrame;
import io.epochwatch.qc.measure.position.PositionScatter;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.Table.Cell;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Builds the three {@link Table}s of a station's report, for the terminal and the HTML page:
 * systems, signals and positions.
 */
public final class Tables {
  private Tables() {}

  public static Table systems(StationReport report) {
    List<List<Cell>> rows = new ArrayList<>();
    List<GnssSystem> graded = GradeCounts.gradedSystems(report.tally());
    for (GnssSystem name : report.tally().systems()) {
      SystemTally system = report.tally().system(name);
      SignalTally all = system.allSignals();
      double slipRate =
          all.count(SignalTally.Count.PHASES) == 0
              ? Double.NaN
              : 1000.0
                  * system.count(SystemTally.Count.SLIPS_ABOVE_MASK)
                  / system.count(SystemTally.Count.OBSERVATIONS_ABOVE_MASK);
      long interruptions =
          all.count(SignalTally.Count.EPOCH_INTERRUPTIONS)
              + all.count(SignalTally.Count.SATELLITE_INTERRUPTIONS)
              + all.count(SignalTally.Count.SIGNAL_INTERRUPTIONS);
      rows.add(
          List.of(
              Cell.of(name.displayName()),
              Cell.of(all.satellites()),
              Cell.of(system.count(SystemTally.Count.EPOCHS)),
              Cell.of(system.count(SystemTally.Count.USABLE_EPOCHS)),
              Cell.graded(100 * all.completeness(), 2, Criterion.COMPLETENESS),
              Cell.of(system.count(SystemTally.Count.SLIPS)),
              Cell.of(system.count(SystemTally.Count.FLAGGED_SLIPS)),
              Cell.of(slipRate, 2),
              figure(
                  1000.0
                      * system.count(SystemTally.Count.GRADED_SLIPS)
                      / system.count(SystemTally.Count.GRADED_OBSERVATIONS),
                  2,
                  Criterion.SLIPS,
                  graded.contains(name)),
              Cell.of(interruptions)));
    }
    return new Table(
        "Systems",
        1,
        List.of(
            "System",
            "Sats",
            "Epochs",
            "Usable",
            "Complete %",
            "Slips",
            "Flagged",
            "Per 1,000",
            "Jumps " + high(report),
            "Interruptions"),
        rows);
  }

  public static Table signals(StationReport report) {
    List<List<Cell>> rows = new ArrayList<>();
    List<Signal> main = GradeCounts.of(report.tally()).mainSignals();
    for (GnssSystem system : report.tally().systems()) {
      String name = system.displayName();
      for (Signal signal : report.tally().system(system).signals()) {
        SignalTally tally = report.tally().signal(signal);
        rows.add(
            List.of(
                Cell.of(name),
                Cell.of(signal.code()),
                Cell.of(tally.satellites()),
                Cell.of(tally.count(SignalTally.Count.OBSERVED)),
                Cell.graded(100 * tally.completeness(), 2, Criterion.COMPLETENESS),
                Cell.of(tally.count(SignalTally.Count.SLIPS)),
                Cell.of(tally.cn0DbHz().value(), 1),
                Cell.of(tally.longMultipathMeters().value(), 3),
                Cell.of(tally.shortMultipathMeters().value(), 3),
                figure(
                    report.diagnostics().errors().multipathAboveMaskMeters(signal),
                    3,
                    Criterion.MULTIPATH,
                    main.contains(signal))));
        name = "";
      }
    }
    return new Table(
        "Signals",
        2,
        List.of(
            "System",
            "Signal",
            "Sats",
            "Observed",
            "Complete %",
            "Slips",
            "C/N0 dB-Hz",
            "MP long m",
            "MP short m",
            "MP " + high(report)),
        rows);
  }

  /** A figure beyond its limit is marked only if it counts for the grade. */
  private static Cell figure(double value, int decimals, Criterion criterion, boolean counts) {
    return counts ? Cell.graded(value, decimals, criterion) : Cell.of(value, decimals);
  }

  private static String high(StationReport report) {
    return ">" + Text.brief(report.gradedMaskDegrees()) + "°";
  }

  /** Offsets are from the declared position, or from the mean of all systems without one. */
  public static Table positions(StationReport report) {
    List<List<Cell>> rows = new ArrayList<>();
    Vector3 reference = report.referencePosition();
    if (reference != null) {
      LocalFrame horizon = new LocalFrame(reference);
      for (Map.Entry<String, Positions.Series> entry : report.positions().series().entrySet()) {
        PositionScatter scatter = entry.getValue().scatter();
        Enu offset = horizon.toEnu(scatter.mean().minus(reference));
        Enu deviation = scatter.sigmaEnu();
        rows.add(
            List.of(
                Cell.of(entry.getKey()),
                Cell.of(scatter.count()),
                Cell.of(offset.east(), 2),
                Cell.of(offset.north(), 2),
                Cell.of(offset.up(), 2),
                Cell.of(deviation.east(), 2),
                Cell.of(deviation.north(), 2),
                Cell.of(deviation.up(), 2),
                Cell.of(entry.getValue().meanPdop(), 1)));
      }
    }
    String from = report.declaredPosition() == null ? "the mean" : "the declared position";
    return new Table(
        "Code position, in metres from " + from,
        1,
        List.of("System", "Fixes", "East", "North", "Up", "SD east", "SD north", "SD up", "PDOP"),
        rows);
  }
}
