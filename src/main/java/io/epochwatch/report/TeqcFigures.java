package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.text.Text;

/**
 * The graded slips and multipath of GPS, under the names that UNAVCO's program teqc uses: o/slps,
 * MP1 and MP2. They help users who know those figures. Each is NaN if the data gives none. {@code
 * docs/reference/reports.md} says how the methods differ.
 *
 * @param observationsPerSlip o/slps; without a slip, the number of observations
 */
public record TeqcFigures(double observationsPerSlip, double mp1Meters, double mp2Meters) {
  public static TeqcFigures of(Tally tally) {
    if (!GradeCounts.gradedSystems(tally).contains(GnssSystem.GPS)) {
      return new TeqcFigures(Double.NaN, Double.NaN, Double.NaN);
    }
    SystemTally gps = tally.system(GnssSystem.GPS);
    GradeCounts counts = GradeCounts.of(tally);
    return new TeqcFigures(
        (double) gps.count(SystemTally.Count.GRADED_OBSERVATIONS)
            / (double) Math.max(1, gps.count(SystemTally.Count.GRADED_SLIPS)),
        meters(counts, 1),
        meters(counts, 2));
  }

  private static double meters(GradeCounts counts, int band) {
    return counts.mainSignals().stream()
        .filter(signal -> signal.system() == GnssSystem.GPS && signal.band() == band)
        .mapToDouble(signal -> counts.meanMultipathMeters(signal))
        .findAny()
        .orElse(Double.NaN);
  }

  /** One sentence; empty without GPS phases. */
  public String text() {
    if (Double.isNaN(observationsPerSlip)) {
      return "";
    }
    return "In teqc's terms, for GPS: o/slps "
        + Text.count(Math.round(observationsPerSlip))
        + (Double.isNaN(mp1Meters) ? "" : ", MP1 " + Text.fixed(mp1Meters, 2) + " m")
        + (Double.isNaN(mp2Meters) ? "" : ", MP2 " + Text.fixed(mp2Meters, 2) + " m")
        + ".";
  }
}
