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
 * How much of the data had an orbit, how low the receiver tracks, and which satellites it misses.
 */
public final class SkyCoverage implements Consumer<CheckedEpoch> {
  private static final double SURVEY_SECONDS = 300;

  /** So few observations below an elevation are strays, and do not show that it is tracked. */
  private static final double STRAY_SHARE = 0.002;

  /** A stream sends its ephemerides in turn, and has been through them after about this long. */
  private static final double FIRST_ROUND_SECONDS = 120;

  private final StationEngine engine;
  private final long[] observations = new long[GnssSystem.ALL.size()];
  private final long[] byDegree = new long[91];
  private final long[] absentByDegree = new long[91];
  private final SortedMap<Satellite, Long> absences = new TreeMap<>();

  /** By system, the observations without an orbit in the first round. */
  private final long[] awaitingOrbit = new long[GnssSystem.ALL.size()];

  private double seconds;
  private long surveyedSatellites;
  private double survey = Double.NaN;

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
        awaitingOrbit[system] += seconds < FIRST_ROUND_SECONDS ? 1 : 0;
      } else {
        byDegree[(int) Math.max(0, elevation)]++;
      }
    }
    double period = Math.floor(epoch.time().secondOfWeek() / SURVEY_SECONDS);
    if (period != survey && checked.schedule().isFull()) {
      survey = period;
      survey(checked);
    }
  }

  private void survey(CheckedEpoch checked) {
    double maskDegrees = engine.settings().elevationMaskDegrees();
    for (Direction absent : engine.geometry().unobserved()) {
      GnssSystem system = absent.satellite().system();
      if (absent.elevationDegrees() >= maskDegrees
          && system != GnssSystem.SBAS
          && observations(system) > 0) {
        absences.merge(absent.satellite(), 1L, Long::sum);
        absentByDegree[(int) absent.elevationDegrees()]++;
        surveyedSatellites++;
      }
    }
    for (int slot = 0; slot < checked.epoch().satelliteCount(); slot++) {
      surveyedSatellites += checked.judgedElevationDegrees(slot) >= maskDegrees ? 1 : 0;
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

  /** The share of all that was due above the mask that satellites absent below this took. */
  public double absentShareBelow(int degrees) {
    return (double) Arrays.stream(absentByDegree, 0, degrees).sum() / (double) surveyedSatellites;
  }

  /** By satellite, the share of all that was due above the mask that its absence took. */
  public Map<Satellite, Double> absentShares() {
    Map<Satellite, Double> shares = new TreeMap<>();
    absences.forEach(
        (satellite, count) -> shares.put(satellite, (double) count / (double) surveyedSatellites));
    return shares;
  }
}
