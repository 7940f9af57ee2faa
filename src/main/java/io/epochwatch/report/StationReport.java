package io.epochwatch.report;

import io.epochwatch.advice.MissingInput;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.Finding;
import io.epochwatch.qc.measure.metadata.MetadataComparison;
import io.epochwatch.qc.tally.Mean;
import io.epochwatch.qc.tally.ObservationCounts;
import io.epochwatch.qc.tally.SignalTally;
import io.epochwatch.qc.tally.SystemTally;
import io.epochwatch.qc.tally.Tally;
import io.epochwatch.report.diagnosis.Diagnostics;
import io.epochwatch.report.sky.Availability;
import io.epochwatch.report.sky.SkyStatistics;
import io.epochwatch.station.StationSettings;
import io.epochwatch.station.StreamContent;
import io.epochwatch.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * All results of checking one station over a span of time. {@link StationCheck} produces it, {@link
 * Grades} grades it, and the terminal, JSON and HTML writers present it.
 *
 * @param latencySeconds of the epochs that came live
 * @param findings in time order, with at most {@link StationCheck#MOST_FINDINGS} of each kind.
 *     Slips and summaries are not listed; {@code tally} counts the slips
 * @param gradedMaskDegrees the elevation above which slips and multipath are graded
 * @param pieces the runs of data between long gaps
 */
public record StationReport(
    String station,
    DataSource source,
    StationSettings settings,
    StationMetadata metadata,
    double intervalSeconds,
    Tally tally,
    Mean latencySeconds,
    List<Finding> findings,
    double gradedMaskDegrees,
    Diagnostics diagnostics,
    List<Span> pieces,
    Positions positions,
    SkyStatistics sky,
    Availability availability) {

  /**
   * A smaller share of observations without an orbit gets no note, since every capture begins with
   * a few.
   */
  private static final double LEAST_NOTED_SHARE = 0.01;

  public long epochs() {
    return tally.count(Tally.Count.EPOCHS);
  }

  public EpochsDue epochsDue() {
    return EpochsDue.of(source.declaredSpan(), tally, firstTime(), intervalSeconds);
  }

  public SortedMap<Satellite, Long> slipsBySatellite() {
    return diagnostics.errors().allSlips().bySatellite();
  }

  public @Nullable Vector3 declaredPosition() {
    return settings.declaredPosition(metadata);
  }

  /** The declared position, or else the measured one. */
  public @Nullable Vector3 referencePosition() {
    Vector3 declared = declaredPosition();
    Positions.Series all = positions.series().get(Positions.ALL);
    return declared != null || all == null ? declared : all.scatter().mean();
  }

  /** The first epoch, not counting those of a cold start, whose tags mean nothing. */
  public GpsTime firstTime() {
    return pieces.isEmpty() ? tally.first() : pieces.get(0).first();
  }

  public <F extends Finding> List<F> findings(Class<F> kind) {
    return findings.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The sum of a count over all systems. */
  public long count(SystemTally.Count what) {
    return tally.systems().stream().mapToLong(system -> tally.system(system).count(what)).sum();
  }

  /** The checks that could not run at all, for lack of something in the data. */
  public List<MissingInput.ChecksOff> checksOff() {
    List<SystemTally> systems = tally.systems().stream().map(tally::system).toList();
    List<MissingInput> missing = new ArrayList<>();
    if (systems.stream().allMatch(StationReport::lacksOrbits)) {
      missing.add(MissingInput.ORBITS);
    }
    if (systems.stream()
        .allMatch(system -> system.signals().stream().map(Signal::band).distinct().count() < 2)) {
      missing.add(MissingInput.SECOND_BAND);
    }
    if (systems.stream().allMatch(system -> system.allSignals().cn0DbHz().count() == 0)) {
      missing.add(MissingInput.SIGNAL_STRENGTH);
    }
    return systems.isEmpty() ? List.of() : missing.stream().map(MissingInput::inReport).toList();
  }

  private static boolean lacksOrbits(SystemTally system) {
    SignalTally all = system.allSignals();
    return all.count(SignalTally.Count.WITHOUT_ELEVATION) == all.count(SignalTally.Count.OBSERVED);
  }

  /** What a reader must know to trust the figures: warnings, and the checks that could not run. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(source.warnings());
    List<String> withoutOrbits = new ArrayList<>();
    for (GnssSystem system : tally.systems()) {
      if (lacksOrbits(tally.system(system))) {
        withoutOrbits.add(system.displayName());
      }
    }
    checksOff().forEach(off -> notes.add(off.text() + " " + off.remedy()));
    if (!withoutOrbits.isEmpty() && withoutOrbits.size() < tally.systems().size()) {
      notes.add(
          "No orbits of healthy satellites for "
              + String.join(", ", withoutOrbits)
              + ": left out of completeness and position.");
    }
    List<String> shares = new ArrayList<>();
    for (ObservationCounts.OfSystem counts : ObservationCounts.of(tally).systems()) {
      GnssSystem system = counts.system();
      double share = (double) counts.withoutOrbit() / (double) counts.observations();
      if (share >= LEAST_NOTED_SHARE && !withoutOrbits.contains(system.displayName())) {
        shares.add(Remarks.percent(share) + " of " + system.displayName() + "'s");
      }
    }
    if (!shares.isEmpty()) {
      notes.add(
          "Observations that have no orbit are left out of completeness and position: "
              + Text.list(shares)
              + ".");
    }
    List<Satellite> rejected = diagnostics.declared().rejectedSatellites();
    if (!rejected.isEmpty()) {
      notes.add(
          "Left out of many positions, since code and orbit disagree: "
              + Text.list(rejected)
              + ".");
    }
    if (diagnostics.declared().lacksGroupDelays()) {
      notes.add(
          "SP3 orbits give no group delays, so BeiDou satellites without B1I and B3I count little and"
              + " BeiDou's positions scatter more. A RINEX navigation file has the delays.");
    }
    if (source.stream() != null) {
      for (String notice : source.stream().notices()) {
        if (!notes.contains(notice)) {
          notes.add(notice);
        }
      }
    }
    if (source.stream() != null) {
      notes.addAll(StreamContent.omissions(source.stream()));
    }
    notes.addAll(new MetadataComparison(settings, metadata).notes());
    notes.addAll(positions.missingFixes.notes());
    long foreign = tally.count(Tally.Count.FOREIGN_STRENGTH_EPOCHS);
    if (foreign > 0) {
      notes.add(
          "The signal strengths of "
              + Text.count(foreign, "epoch")
              + " cannot be dB-Hz. They are in the receiver's own units, so they give no C/N0.");
    }
    long frozen = tally.count(Tally.Count.FROZEN_EPOCHS);
    if (frozen > 0) {
      notes.add(
          "Epochs in which a system only repeated its last values, and was left out: "
              + frozen
              + ".");
    }
    long stale = tally.count(Tally.Count.STALE_EPOCHS);
    if (stale > 0) {
      notes.add("Epochs left out as repeated or out of order: " + stale + ".");
    }
    long dropped = tally.count(Tally.Count.DROPPED_EPOCHS);
    if (dropped > 0) {
      notes.add(
          "Epochs dropped by the pipeline, and not held against the station: " + dropped + ".");
    }
    return notes;
  }
}
