package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.PreciseEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
import io.epochwatch.orbit.Orbits;
import io.epochwatch.orbit.PointPositioning;
import io.epochwatch.orbit.PointSolution;
import io.epochwatch.qc.StationEngine;
import io.epochwatch.qc.measure.geometry.SatelliteGeometry;
import io.epochwatch.qc.measure.result.Fix;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether a station's time tags are in the wrong time scale, such as UTC labelled as GPS
 * time. That error puts every satellite kilometres along its orbit, so the codes give no position
 * or a wrong one. This class solves such epochs again with the tags shifted by the leap seconds, by
 * BeiDou's 14 s, by their difference or by 1 s, and reports the shift that fits.
 */
public final class TimeScaleCheck {
  /** With two satellites more than a fix needs, a wrong time does not fit by chance. */
  private static final int LEAST_SATELLITES = 6;

  /** Shorter codes are ranges modulo one millisecond, as in MSM1 to MSM3, and fit no time. */
  private static final double SHORTEST_CODE_METERS = 1e7;

  /** A fix within this distance of the declared position agrees with it. */
  private static final double NEAR_METERS = 200;

  private final StationEngine engine;
  private final SortedMap<Integer, Long> votes = new TreeMap<>();
  private long doubtfulEpochs;
  private long trials;
  private int leapSeconds;
  private boolean metOrbitsWithoutClocks;

  TimeScaleCheck(StationEngine engine) {
    this.engine = engine;
  }

  /**
   * Tries other times if the fix is absent or far off. To save time, only the 1st, 2nd, 4th, 8th
   * and so on of such epochs are tried.
   */
  void test(Epoch epoch, @Nullable Fix fix, @Nullable Vector3 declared) {
    if (fix != null
        && (declared == null || fix.position().minus(declared).length() < NEAR_METERS)) {
      return;
    }
    if (Long.bitCount(++doubtfulEpochs) != 1 || !isSolvable(epoch)) {
      return;
    }
    trials++;
    leapSeconds = engine.settings().leapSeconds().at(epoch.time());
    int beidou = GpsTime.BEIDOU_OFFSET_SECONDS;
    for (int seconds :
        new int[] {
          leapSeconds,
          -leapSeconds,
          beidou,
          -beidou,
          leapSeconds - beidou,
          beidou - leapSeconds,
          1,
          -1
        }) {
      PointSolution solution = seconds == 0 ? null : solve(epoch, seconds);
      if (solution != null
          && solution.used() >= LEAST_SATELLITES
          && (declared == null || solution.position().minus(declared).length() < NEAR_METERS)) {
        votes.merge(seconds, 1L, Long::sum);
        return;
      }
    }
  }

  private boolean isSolvable(Epoch epoch) {
    int satellites = 0;
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Satellite satellite = epoch.satellite(slot);
      Ephemeris ephemeris = engine.geometry().ephemeris(satellite, epoch.time());
      boolean usable =
          satellite.system() != GnssSystem.SBAS
              && epoch.codeMeters(epoch.firstRow(slot)) > SHORTEST_CODE_METERS
              && ephemeris != null
              && Orbits.canRange(ephemeris);
      metOrbitsWithoutClocks |=
          ephemeris instanceof PreciseEphemeris precise && !precise.hasClock();
      satellites += usable ? 1 : 0;
    }
    return satellites >= LEAST_SATELLITES;
  }

  /**
   * Solves the epoch at a shifted time. It copies the orbits, so that the engine's state is the
   * same as in live monitoring.
   */
  private @Nullable PointSolution solve(Epoch epoch, int laterSeconds) {
    SatelliteGeometry geometry = new SatelliteGeometry();
    EpochBuilder builder = new EpochBuilder();
    for (int slot = 0; slot < epoch.satelliteCount(); slot++) {
      Ephemeris ephemeris = engine.geometry().ephemeris(epoch.satellite(slot), epoch.time());
      if (ephemeris != null) {
        geometry.add(ephemeris);
      }
      for (int row = epoch.firstRow(slot); row < epoch.endRow(slot); row++) {
        builder.add(epoch, slot, row);
      }
    }
    Epoch shifted = builder.build(epoch.time().plusSeconds(laterSeconds), Epoch.NO_ARRIVAL);
    return PointPositioning.solve(shifted.time(), geometry.pseudoranges(shifted), null);
  }

  /** The number of epochs that were tried, each with enough codes and orbits for a fix. */
  public long trials() {
    return trials;
  }

  /** Whether no epoch could be tried, and the orbits of some were SP3 positions without clocks. */
  public boolean lacksClocks() {
    return trials == 0 && metOrbitsWithoutClocks;
  }

  /** Describes the shift that fits in most trials; null if there is none. */
  public @Nullable String cause() {
    Map.Entry<Integer, Long> most = ErrorBreakdown.majority(votes, trials);
    if (most == null) {
      return null;
    }
    int seconds = most.getKey();
    String fit =
        "the codes fit the orbits "
            + Math.abs(seconds)
            + " s "
            + (seconds > 0 ? "after" : "before")
            + " their time tags";
    if (seconds == leapSeconds) {
      return fit + ", so the tags are likely UTC labelled as GPS time";
    }
    if (seconds == -leapSeconds) {
      return fit + ", so the tags are likely GPS time labelled as UTC";
    }
    return fit
        + (Math.abs(seconds) == 1
            ? ", as after a leap second that one side lacks"
            : ", so BeiDou time is likely mistaken for another, or another for it");
  }
}
