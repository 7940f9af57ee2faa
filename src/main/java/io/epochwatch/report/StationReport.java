package io.epochwatch.report;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.StationMetadata;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.event.Finding;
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
 * All that is known of one station over a span of time.
 *
 * @param findings in time order; without slips and summaries, which {@code tally} counts, and with
 *     at most {@link StationCheck#MOST_FINDINGS} of each kind
 * @param gradedMaskDegrees above which slips and multipath are graded
 * @param latencySeconds of the epochs that came live
 */
public record StationReport(
    String station,
    DataSource origin,
    StationSettings settings,
    StationMetadata metadata,
    double intervalSeconds,
    Tally tally,
    Mean latencySeconds,
    List<Finding> findings,
    double gradedMaskDegrees,
    Diagnostics scrutiny,
    List<Span> pieces,
    Positions positions,
    SkyStatistics sky,
    Availability availability) {

  /** Every capture has a few epochs before its first orbits. */
  private static final double LEAST_NOTED_SHARE = 0.01;

  public long epochs() {
    return tally.count(Tally.Count.EPOCHS);
  }

  public EpochsDue epochsDue() {
    return EpochsDue.of(origin.claim(), tally, firstTime(), intervalSeconds);
  }

  public SortedMap<Satellite, Long> slipsBySatellite() {
    return scrutiny.culprits().allSlips().bySatellite();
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

  /** What a reader must know to trust the figures: warnings, and the checks that could not run. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(origin.warnings());
    List<String> unplaced = new ArrayList<>();
    for (GnssSystem system : tally.systems()) {
      SignalTally all = tally.system(system).allSignals();
      if (all.count(SignalTally.Count.WITHOUT_ELEVATION) == all.count(SignalTally.Count.OBSERVED)) {
        unplaced.add(system.displayName());
      }
    }
    if (unplaced.size() == tally.systems().size()) {
      notes.add(
          "No usable navigation data for this time, so no elevations, completeness or position."
              + " Give a navigation file with --nav.");
    } else if (!unplaced.isEmpty()) {
      notes.add(
          "No orbits of healthy satellites for "
              + String.join(", ", unplaced)
              + ": left out of completeness and position.");
    }
    List<String> shares = new ArrayList<>();
    for (ObservationCounts.OfSystem counts : ObservationCounts.of(tally).systems()) {
      GnssSystem system = counts.system();
      double share = (double) counts.withoutOrbit() / (double) counts.observations();
      if (share >= LEAST_NOTED_SHARE && !unplaced.contains(system.displayName())) {
        shares.add(Remarks.percent(share) + " of " + system.displayName() + "'s");
      }
    }
    if (!shares.isEmpty()) {
      notes.add(
          "Observations that have no orbit are left out of completeness and position: "
              + Remarks.list(shares)
              + ".");
    }
    List<Satellite> misfits = scrutiny.declared().misfits();
    if (!misfits.isEmpty()) {
      notes.add(
          "Left out of many positions, since code and orbit disagree: "
              + Remarks.list(misfits)
              + ".");
    }
    if (origin.stream() != null) {
      for (String notice : origin.stream().notices()) {
        if (!notes.contains(notice)) {
          notes.add(notice);
        }
      }
    }
    if (origin.stream() != null) {
      notes.addAll(StreamContent.omissions(origin.stream()));
    }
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
