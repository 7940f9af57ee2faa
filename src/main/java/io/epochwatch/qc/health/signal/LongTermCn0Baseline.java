package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.health.sky.EwmaTable;
import io.epochwatch.qc.health.sky.SkyBaseline;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.OrderStatistics;

/**
 * One signal's C/N0 against its normal of recent weeks, which shows a fade that creeps in. That
 * normal is the sum of a level for the elevation, the satellite's own power, and the sky memory's
 * offset for the direction. Without orbits it is the level of the strong satellites.
 */
final class LongTermCn0Baseline implements State.Part {
  private static final double MEMORY_SECONDS = 30 * 86_400;
  private static final double SECONDS_TO_KNOW = 3 * 3600;

  /** Without orbits, the level changes with the constellation, which repeats in half a day. */
  private static final double SECONDS_TO_KNOW_WITHOUT_ORBITS = 12 * 3600;

  /** The limit is wider by this factor without orbits, to allow for those changes. */
  private static final double MARGIN_WITHOUT_ORBITS = 1.25;

  /** Among fewer satellites, none need stand high. */
  private static final int FEWEST_SATELLITES_WITHOUT_ORBITS = 7;

  /** Longer than the fringes of multipath. */
  private static final double SMOOTHING_SECONDS = 300;

  private static final double THRESHOLD_SIGMAS = 4;

  /** A satellite's power counts fully once about a pass has shown it. */
  private static final double POWER_PRIOR_SECONDS = 3600;

  private static final double FADE_SECONDS = 3600;

  private static final double SHARED_PART = 0.8;

  /** A satellite's fault, or a shadow, pulls at a normal by no more than this. */
  private static final double LARGEST_PULL_DB = 4;

  final ElevationBaseline byElevationDbHz = new ElevationBaseline(MEMORY_SECONDS);

  final Ewma strongDbHz = new Ewma(MEMORY_SECONDS);

  /** For how long the elevations have been learnt. */
  double learntSeconds;

  private final EwmaTable powerDb = new EwmaTable(Satellite.MAX_NUMBER);
  private final AdaptiveThreshold faded =
      new AdaptiveThreshold(
          THRESHOLD_SIGMAS, 2 * SMOOTHING_SECONDS, SMOOTHING_SECONDS, MEMORY_SECONDS);
  private final Ewma smoothedDb = new Ewma(SMOOTHING_SECONDS);
  private double dropDb = Double.NaN;
  private double leastDropDb;
  private double fadingSeconds;
  private boolean measured;

  /** The median over the satellites at the latest survey; NaN if it is not known. */
  double dropDb() {
    return dropDb;
  }

  /** Over the last minutes in which there was no sudden drop. */
  double smoothedDropDb() {
    return smoothedDb.value();
  }

  /** Whether that figure is a recent one. */
  boolean isMeasured() {
    return measured;
  }

  /** Whether the level is so far down that it is not learnt. */
  private boolean isTooLowToLearn(double limitDb) {
    return !faded.alarm().isClear() || smoothedDropDb() >= limitDb / 2;
  }

  /**
   * What all satellites have lost lately, which is neither their power nor their directions. Not
   * quite all of it counts, so that those normals stay tied to the level.
   */
  double sharedDropDb() {
    return SHARED_PART * Math.max(0, smoothedDropDb());
  }

  boolean hasFaded() {
    return faded.alarm().isRaised();
  }

  /** At the latest survey that found the fade beyond its limit. */
  double fadeDb() {
    return faded.alarm().lastBadValue();
  }

  /** The time that the fade took to build up. */
  double fadingSeconds() {
    return fadingSeconds;
  }

  /** Completes the readings. {@code cellsDb} holds the sky memory's offset by slot. */
  void measure(Cn0Readings readings, double[] cellsDb) {
    OrderStatistics drops = readings.sorted;
    drops.clear();
    for (int index = 0; index < readings.size(); index++) {
      Reading reading = readings.get(index);
      double degrees = reading.elevationDegrees;
      reading.aboveElevationDb =
          Double.isNaN(degrees) ? Double.NaN : reading.dbHz - byElevationDbHz.at(degrees);
      reading.cellDb = cellsDb[reading.slot];
      reading.offsetDb =
          reading.aboveElevationDb - powerDb.blended(reading.number, 0, POWER_PRIOR_SECONDS);
      reading.slowDropDb =
          learntSeconds < SECONDS_TO_KNOW ? Double.NaN : reading.cellDb - reading.offsetDb;
      drops.add(reading.slowDropDb);
    }
    dropDb = drops.size() >= SignalStrength.FEWEST_TO_FOLLOW ? drops.median() : Double.NaN;
    boolean enough = drops.size() >= SignalStrength.FEWEST_SATELLITES;
    leastDropDb = enough ? drops.quantile(SignalStrength.UNAFFECTED_SHARE) : 0;
  }

  /** Weighs what has just been measured, and learns from it. Not while a sudden drop stands. */
  void evaluate(Cn0Readings readings, GnssSystem system, double limitDb) {
    if (!Double.isNaN(dropDb)) {
      updateAlarm(dropDb, leastDropDb, limitDb);
    } else if (worksWithoutOrbits(readings, system)) {
      double strongDropDb = strongDbHz.value() - readings.strongDbHz();
      updateAlarm(strongDropDb, strongDropDb, MARGIN_WITHOUT_ORBITS * limitDb);
    } else if (!hasFaded()) {
      // What can no longer be measured must not keep the normal from being learnt.
      smoothedDb.learn(0, SkyBaseline.SCAN_SECONDS);
      measured = false;
    }
    if (!isTooLowToLearn(limitDb)) {
      learn(readings);
    }
  }

  /** Only GPS always has high satellites of much the same power. */
  private boolean worksWithoutOrbits(Cn0Readings readings, GnssSystem system) {
    return readings.size() >= FEWEST_SATELLITES_WITHOUT_ORBITS
        && strongDbHz.hasLearnt(SECONDS_TO_KNOW_WITHOUT_ORBITS)
        && system == GnssSystem.GPS;
  }

  private void updateAlarm(double nowDb, double leastDb, double limitDb) {
    measured = true;
    smoothedDb.learn(nowDb, SkyBaseline.SCAN_SECONDS);
    double smoothed = smoothedDropDb();
    // Until it knows a day's ups and downs, the gauge would take the start of a fade for scatter.
    double allowedDb = faded.hasLearnt(Ewma.DAY_SECONDS) ? faded.allowance(limitDb) : limitDb;
    boolean onAll = leastDb >= limitDb / 2;
    faded
        .alarm()
        .update(
            onAll && smoothed >= allowedDb,
            Math.min(smoothed, 2 * nowDb) < limitDb / 2,
            smoothed,
            SkyBaseline.SCAN_SECONDS);
    if (!onAll) {
      faded.learn(smoothed, limitDb, SkyBaseline.SCAN_SECONDS);
    }
    if (!hasFaded()) {
      fadingSeconds = smoothed < limitDb / 4 ? 0 : fadingSeconds + SkyBaseline.SCAN_SECONDS;
    }
  }

  private void learn(Cn0Readings readings) {
    if (readings.size() >= SignalStrength.FEWEST_SATELLITES) {
      strongDbHz.learn(readings.strongDbHz(), SkyBaseline.SCAN_SECONDS);
    }
    boolean learnt = false;
    for (int index = 0; index < readings.size(); index++) {
      Reading reading = readings.get(index);
      if (reading.elevationDegrees >= 0) {
        double excessDb =
            reading.slowDropDb > LARGEST_PULL_DB ? reading.slowDropDb - LARGEST_PULL_DB : 0;
        powerDb.learn(
            reading.number,
            reading.aboveElevationDb - reading.cellDb + sharedDropDb() + excessDb,
            SkyBaseline.SCAN_SECONDS);
        byElevationDbHz.learn(
            reading.elevationDegrees, reading.dbHz + excessDb, SkyBaseline.SCAN_SECONDS);
        learnt = true;
      }
    }
    if (learnt) {
      learntSeconds += SkyBaseline.SCAN_SECONDS;
      if (learntSeconds % FADE_SECONDS < SkyBaseline.SCAN_SECONDS) {
        powerDb.fade(1 - FADE_SECONDS / MEMORY_SECONDS);
      }
    }
  }

  /** All but the fields of the package, which version 1 stored among the signal's fields. */
  @Override
  public void transfer(State state) {
    powerDb.transfer(state);
    faded.transfer(state);
    smoothedDb.transfer(state);
    dropDb = state.of(dropDb);
    measured = state.of(measured);
    fadingSeconds = state.of(fadingSeconds);
  }
}
