package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.tally.GradeCounts;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.Grade.Criterion;
import io.epochwatch.report.diagnosis.ErrorBreakdown;
import io.epochwatch.report.diagnosis.SkyCoverage;
import io.epochwatch.rinex.declared.DeclaredSpan;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes the sentences under a failed grade that say where most of the errors come from, such as "3
 * of the 3 jumps are on G01." It looks for a few satellites, one signal, a few hours, low
 * elevations or missed epochs that account for more than half of them.
 */
final class Remarks {
  /** A receiver whose lowest observations lie this far above the mask has a mask of its own. */
  private static final double OWN_MASK_DEGREES = 2;

  /** In less time a satellite need not rise or set, so that the lowest one shows no mask. */
  private static final double LEAST_SECONDS_FOR_MASK = 2 * 3600;

  private static final double HOUR_SECONDS = 3600;

  /** The elevations up to which a horizon or a late acquisition explains what is missing. */
  private static final int[] LOW_DEGREES = {10, 15, 20};

  private final StationReport report;
  private final GradeCounts counts;

  Remarks(StationReport report, GradeCounts counts) {
    this.report = report;
    this.counts = counts;
  }

  List<String> onEpochs() {
    EpochsDue due = report.epochsDue();
    List<String> remarks = new ArrayList<>();
    long frozen = report.tally().count(Tally.Count.FROZEN_EPOCHS);
    if (frozen > 0) {
      remarks.add("Not counted: " + Text.count(frozen, "epoch") + " with repeated values.");
    }
    if (due.before() > 0) {
      remarks.add(missing(due.before(), due) + " before the first epoch.");
    }
    if (due.after() > 0) {
      remarks.add(missing(due.after(), due) + " after the last epoch.");
    }
    if (due.before() + due.after() > report.epochs()
        && !report.source().declaredSpan().sources().contains(DeclaredSpan.Source.OPTIONS)) {
      remarks.add("If only a part of that span is meant, give --from and --to.");
    }
    if (due.between() > due.atOwnInterval()
        && DeclaredSpan.isSlower(report.intervalSeconds(), due.intervalSeconds())) {
      String own = Text.brief(report.intervalSeconds());
      remarks.add(
          "An epoch is due every "
              + Text.brief(due.intervalSeconds())
              + " s, but they come every "
              + own
              + " s. If that is meant, give --interval "
              + own
              + ".");
    }
    return remarks;
  }

  private static String missing(long epochs, EpochsDue due) {
    return "Missing: "
        + Text.count(epochs, "epoch")
        + " ("
        + Text.duration((double) epochs * due.intervalSeconds())
        + ")";
  }

  List<String> onCompleteness() {
    long missing = counts.expectedSignals() - counts.observedSignals();
    double missingShare = (double) missing / (double) counts.expectedSignals();
    long due = report.epochsDue().total();
    if ((double) (due - report.epochs()) / (double) due > missingShare / 2) {
      return List.of("Missed epochs account for most of the missing observations.");
    }
    List<String> remarks = new ArrayList<>();
    SkyCoverage coverage = report.diagnostics().coverage();
    int lowest = coverage.lowestTrackedDegrees();
    if (lowest >= report.settings().elevationMaskDegrees() + OWN_MASK_DEGREES
        && seconds() >= LEAST_SECONDS_FOR_MASK) {
      remarks.add(
          "Next to nothing is tracked below "
              + lowest
              + "°, as with a mask in the receiver. To grade what lies above, give --mask "
              + (lowest + 1)
              + ".");
    } else {
      IntStream.of(LOW_DEGREES)
          .filter(degrees -> coverage.absentShareBelow(degrees) > missingShare / 2)
          .limit(1)
          .forEach(
              degrees ->
                  remarks.add(
                      "Most of the missing observations are of satellites below "
                          + degrees
                          + "°."));
    }
    Map<Signal, Long> bySignal = new TreeMap<>();
    for (GnssSystem system : report.tally().systems()) {
      for (Signal signal : report.tally().system(system).signals()) {
        SignalTally tally = report.tally().signal(signal);
        bySignal.put(
            signal,
            tally.count(SignalTally.Count.EXPECTED_ABOVE_MASK)
                - tally.count(SignalTally.Count.OBSERVED_ABOVE_MASK));
      }
    }
    Map.Entry<Signal, Long> signal = ErrorBreakdown.majority(bySignal, missing);
    // With two signals one always has more than half, so it must also miss twice as many as any
    // other.
    if (signal != null
        && bySignal.size() > 1
        && bySignal.values().stream().filter(count -> 2 * count > signal.getValue()).count() == 1) {
      remarks.add(
          name(signal.getKey())
              + " accounts for "
              + percent((double) signal.getValue() / (double) missing)
              + " of the missing observations.");
    }
    List<Satellite> few =
        ErrorBreakdown.mostOf(
            coverage.absentShares(), missingShare, satellites(counts.bySystem().names()));
    if (!few.isEmpty()) {
      remarks.add("Most of the missing observations are of " + Text.list(few) + ".");
    }
    return remarks;
  }

  List<String> onSlips() {
    List<GnssSystem> systems = GradeCounts.gradedSystems(report.tally());
    ErrorBreakdown.Slips slips = report.diagnostics().errors().gradedSlips(systems);
    long total = counts.slips();
    List<String> remarks = new ArrayList<>();
    List<Satellite> few =
        ErrorBreakdown.mostOf(slips.bySatellite(), (double) total, satellites(systems));
    if (!few.isEmpty()) {
      long theirs =
          few.stream().mapToLong(each -> slips.bySatellite().getOrDefault(each, 0L)).sum();
      remarks.add(part(theirs, total) + " on " + Text.list(few) + ".");
    }
    Map.Entry<Signal, Long> signal = ErrorBreakdown.majority(slips.byLoneSignal(), total);
    if (signal != null && report.tally().system(signal.getKey().system()).signals().size() > 1) {
      remarks.add(part(signal.getValue(), total) + " on " + name(signal.getKey()) + " alone.");
    }
    List<GpsTime> hours =
        ErrorBreakdown.mostOf(slips.byHour(), (double) total, Math.round(seconds() / HOUR_SECONDS));
    if (!hours.isEmpty()) {
      long theirs = hours.stream().mapToLong(each -> slips.byHour().getOrDefault(each, 0L)).sum();
      List<String> starts =
          hours.stream().sorted().map(hour -> ReportText.time(report, hour)).toList();
      remarks.add(
          part(theirs, total)
              + (hours.size() == 1 ? " in the hour from " : " in the hours from ")
              + Text.list(starts)
              + ".");
    }
    return remarks;
  }

  private static String part(long count, long total) {
    return Text.count(count)
        + " of the "
        + Text.count(total)
        + " jumps "
        + (count == 1 ? "is" : "are");
  }

  List<String> onMultipath() {
    Signal worst = counts.worstMultipathSignal();
    if (worst == null) {
      return List.of();
    }
    List<String> remarks = new ArrayList<>();
    List<Signal> others = counts.mainSignals().stream().filter(signal -> signal != worst).toList();
    if (!others.isEmpty()
        && others.stream()
            .allMatch(signal -> Criterion.MULTIPATH.isMetBy(counts.meanMultipathMeters(signal)))) {
      List<String> figures =
          others.stream()
              .map(
                  signal ->
                      name(signal)
                          + " has "
                          + Text.fixed(counts.meanMultipathMeters(signal), 3)
                          + " m")
              .toList();
      remarks.add("Only this signal misses the limit: " + Text.list(figures) + ".");
    }
    Map<Satellite, Mean> means = report.diagnostics().errors().multipathMeters(worst);
    Map<Satellite, Double> sums = new TreeMap<>();
    means.forEach((satellite, mean) -> sums.put(satellite, mean.value() * (double) mean.count()));
    double total = sums.values().stream().mapToDouble(Double::doubleValue).sum();
    List<Satellite> few = ErrorBreakdown.mostOf(sums, total, means.size());
    if (!few.isEmpty()) {
      Mean rest = new Mean();
      means.keySet().removeAll(few);
      means.values().forEach(rest::add);
      remarks.add(
          "Most of it comes from "
              + Text.list(few)
              + "; the others have "
              + Text.fixed(rest.value(), 3)
              + " m.");
    }
    return remarks;
  }

  private double seconds() {
    return report.tally().last().secondsSince(report.firstTime());
  }

  private long satellites(List<GnssSystem> systems) {
    return systems.stream()
        .mapToLong(system -> report.tally().system(system).allSignals().satellites())
        .sum();
  }

  /** Formats a share as a whole percentage, and never rounds it to 0 % or to 100 %. */
  static String percent(double share) {
    long whole = Math.round(100 * share);
    return (share > 0 && share < 1 ? Math.max(1, Math.min(99, whole)) : whole) + " %";
  }

  /** Such as {@code GPS 2W}. */
  static String name(Signal signal) {
    return signal.system().displayName() + " " + signal.code();
  }

  static String names(List<GnssSystem> systems) {
    return Text.list(systems.stream().map(GnssSystem::displayName).toList());
  }
}
