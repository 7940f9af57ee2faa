package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.measure.geometry.Direction;
import io.epochwatch.qc.measure.result.CheckedEpoch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Collects what a report needs to explain poor completeness: the lowest elevation that the receiver
 * tracks, and which satellites were above the mask but not observed. It samples the absent
 * satellites every five minutes. It also counts the observations that came before a capture's first
 * orbits.
 */
public final class SkyCoverage implements Consumer<CheckedEpoch> {
  private static final double SAMPLE_SECONDS = 300;

  /**
   * If less than this share of the observations lies below an elevation, the receiver is taken not
   * to track there.
   */
  private static final double STRAY_SHARE = 0.002;

  /**
   * A stream sends its ephemerides one after another, and has sent them all after about this long.
   */
  private static final double EPHEMERIS_CYCLE_SECONDS = 120;

  private final StationEngine engine;
  private final long[] observations = new long[GnssSystem.ALL.size()];
  private final long[] byDegree = new long[91];
  private final long[] absentByDegree = new long[91];
  private final SortedMap<Satellite, Long> absences = new TreeMap<>();

  /** By system, the observations without an orbit in the first two minutes. */
  private final long[] awaitingOrbit = new long[GnssSystem.ALL.size()];

  private double seconds;
  private long sampledSatellites;
  private double lastSamplePeriod = Double.NaN;

  public SkyCoverage(StationEngine engine) {
    this.engine = engine;
  }

  @Override
  public void accept(CheckedEpoch checked) {
    Epoch epoch = checked.epoch();
    seconds += checked.stepSeconds() > 0 ? checked.stepSeconds() : 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      int system = epoch.satellite(slot).system().ordinal();
      double elevation = checked.sky().elevationDegrees(slot);
      observations[system]++;
      if (checked.sky().isUnhealthy(slot)) {
        continue;
      }
      if (Double.isNaN(elevation)) {
        awaitingOrbit[system] += seconds < EPHEMERIS_CYCLE_SECONDS ? 1 : 0;
      } else {
        byDegree[(int) Math.max(0, elevation)]++;
      }
    }
    double period = Math.floor(epoch.time().secondOfWeek() / SAMPLE_SECONDS);
    if (period != lastSamplePeriod && checked.schedule().isFull()) {
      lastSamplePeriod = period;
      sampleAbsences(checked);
    }
  }

  private void sampleAbsences(CheckedEpoch checked) {
    double maskDegrees = engine.settings().elevationMaskDegrees();
    for (Direction absent : engine.geometry().unobserved()) {
      GnssSystem system = absent.satellite().system();
      if (absent.elevationDegrees() >= maskDegrees
          && system != GnssSystem.SBAS
          && observations(system) > 0) {
        absences.merge(absent.satellite(), 1L, Long::sum);
        absentByDegree[(int) absent.elevationDegrees()]++;
        sampledSatellites++;
      }
    }
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      sampledSatellites += checked.judgedElevationDegrees(slot) >= maskDegrees ? 1 : 0;
    }
  }

  /** The share of these systems' observations that lacked an orbit in the first two minutes. */
  public double shareAwaitingOrbit(List<GnssSystem> systems) {
    return (double) systems.stream().mapToLong(system -> awaitingOrbit[system.ordinal()]).sum()
        / (double) systems.stream().mapToLong(this::observations).sum();
  }

  private long observations(GnssSystem system) {
    return observations[system.ordinal()];
  }

  /** The whole degree below which next to nothing was observed. */
  public int lowestTrackedDegrees() {
    double strays = STRAY_SHARE * (double) Arrays.stream(byDegree).sum();
    int degrees = 0;
    for (long below = byDegree[0];
        (double) below <= strays && degrees < 90;
        below += byDegree[degrees]) {
      degrees++;
    }
    return degrees;
  }

  /**
   * Of all satellites that were due above the mask, the share that was absent and below this
   * elevation.
   */
  public double absentShareBelow(int degrees) {
    return (double) Arrays.stream(absentByDegree, 0, degrees).sum() / (double) sampledSatellites;
  }

  /** For each satellite, its absences as a share of all satellites that were due above the mask. */
  public Map<Satellite, Double> absentShares() {
    Map<Satellite, Double> shares = new TreeMap<>();
    absences.forEach(
        (satellite, count) -> shares.put(satellite, (double) count / (double) sampledSatellites));
    return shares;
  }
}
