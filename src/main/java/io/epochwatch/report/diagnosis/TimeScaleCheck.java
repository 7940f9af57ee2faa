package io.epochwatch.report.diagnosis;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.EpochBuilder;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Vector3;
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
 * Looks for the reason why codes give no position, or a wrong one. Time tags in another time scale
 * put every satellite kilometres along its orbit, so the codes are solved again at other times.
 */
public final class TimeScaleCheck {
  /** With two more than a fix needs, a wrong time cannot pass for a right one. */
  private static final int LEAST_SATELLITES = 6;

  /** Shorter codes are parts of a millisecond, as MSM1 to MSM3 give them, and fit no time. */
  private static final double SHORTEST_CODE_METERS = 1e7;

  /** At the right time the codes put the antenna this near to a position that is right too. */
  private static final double NEAR_METERS = 200;

  private final StationEngine engine;
  private final SortedMap<Integer, Long> votes = new TreeMap<>();
  private long doubtfulEpochs;
  private long trials;
  private int leapSeconds;

  TimeScaleCheck(StationEngine engine) {
    this.engine = engine;
  }

  /** Takes an epoch whose fix is absent or far off. Ever fewer of them are tried. */
  void doubt(Epoch epoch, @Nullable Fix fix, @Nullable Vector3 declared) {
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
      boolean usable =
          satellite.system() != GnssSystem.SBAS
              && epoch.codeMeters(epoch.firstRow(slot)) > SHORTEST_CODE_METERS
              && engine.geometry().ephemeris(satellite, epoch.time()) != null
              && !engine.geometry().isUnhealthy(satellite, epoch.time());
      satellites += usable ? 1 : 0;
    }
    return satellites >= LEAST_SATELLITES;
  }

  /** With orbits of its own, so that the engine's stay as they would be live. */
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

  /** What most trials say of the time tags; null if no other time fits. */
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
