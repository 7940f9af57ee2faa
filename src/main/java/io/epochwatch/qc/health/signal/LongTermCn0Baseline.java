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
 * Detects a slow fade of one signal's C/N0, by comparing it with an EWMA baseline of the last 30
 * days.
 *
 * <pre>
 * expected = level(elevation) + power(satellite) + offset(sky cell)
 * drop     = median over the satellites of (expected − measured)
 * </pre>
 *
 * <p>Without orbits there are no directions. The upper quartile and the maximum of the GPS
 * satellites' C/N0 are then compared with their own baselines, and the smaller drop counts. The
 * quartile alone sinks by up to 6 dB each day when few satellites are high, but one always is.
 * Sudden drops are left to {@link SignalStrength}, which owns this object.
 */
final class LongTermCn0Baseline implements State.Part {

  /** The time constant is long, so that a fade over days is detected before it is learnt. */
  private static final double MEMORY_SECONDS = 30 * 86_400;

  private static final double SECONDS_TO_KNOW = 3 * 3600;

  /**
   * Without orbits the level varies with the GPS constellation, which takes half a day to repeat.
   */
  private static final double SECONDS_TO_KNOW_WITHOUT_ORBITS = 12 * 3600;

  /** Widens the limit without orbits, to allow for the changing constellation. */
  private static final double MARGIN_WITHOUT_ORBITS = 1.25;

  /** With fewer satellites, there may be none at high elevation. */
  private static final int FEWEST_SATELLITES_WITHOUT_ORBITS = 7;

  /**
   * The drop is smoothed over this time, which is longer than the oscillations that multipath
   * causes.
   */
  private static final double SMOOTHING_SECONDS = 300;

  private static final double THRESHOLD_SIGMAS = 4;

  /**
   * A satellite's power is shrunk towards zero with this weight, so it counts fully after about one
   * pass.
   */
  private static final double POWER_PRIOR_SECONDS = 3600;

  /** The interval at which the weights of the satellites' powers are decayed. */
  private static final double FADE_SECONDS = 3600;

  private static final double SHARED_PART = 0.8;

  /**
   * A drop is clipped to this before it is learnt, so that a faulty or obstructed satellite cannot
   * drag a baseline down.
   */
  private static final double LARGEST_PULL_DB = 4;

  final ElevationBaseline byElevationDbHz = new ElevationBaseline(MEMORY_SECONDS);

  final Ewma strongDbHz = new Ewma(MEMORY_SECONDS);

  /** How long the baseline by elevation has been learnt. */
  double learntSeconds;

  private final Ewma strongestDbHz = new Ewma(MEMORY_SECONDS);
  private final EwmaTable powerDb = new EwmaTable(Satellite.MAX_NUMBER);
  private final AdaptiveThreshold faded =
      new AdaptiveThreshold(
          THRESHOLD_SIGMAS, 2 * SMOOTHING_SECONDS, SMOOTHING_SECONDS, MEMORY_SECONDS);
  private final Ewma smoothedDb = new Ewma(SMOOTHING_SECONDS);
  private double dropDb = Double.NaN;
  private double leastDropDb;
  private double fadingSeconds;
  private boolean measured;

  /**
   * Returns the median drop over the satellites at the latest sky scan, or NaN if it is unknown.
   */
  double dropDb() {
    return dropDb;
  }

  /** Returns the drop averaged over the last few minutes that had no sudden drop. */
  double smoothedDropDb() {
    return smoothedDb.value();
  }

  /** Whether {@link #smoothedDropDb} comes from a recent measurement. */
  boolean isMeasured() {
    return measured;
  }

  /** Whether a fade may be under way, which must not be learnt into the baseline. */
  private boolean isTooLowToLearn(double limitDb) {
    return !faded.alarm().isClear() || smoothedDropDb() >= limitDb / 2;
  }

  /**
   * Returns the recent drop that is common to all satellites, which callers remove before they
   * learn a satellite's power or a direction's offset. A fifth is left in, so that those baselines
   * stay anchored to the level.
   */
  double sharedDropDb() {
    return SHARED_PART * Math.max(0, smoothedDropDb());
  }

  boolean hasFaded() {
    return faded.alarm().isRaised();
  }

  /** Returns the size of the fade at the latest sky scan that found it over the limit. */
  double fadeDb() {
    return faded.alarm().lastBadValue();
  }

  /** The time that the fade took to build up. */
  double fadingSeconds() {
    return fadingSeconds;
  }

  /**
   * Computes each reading's drop below the baseline, and their median.
   *
   * @param cellsDb the sky baseline's C/N0 offset for each slot
   */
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

  /**
   * Returns the median drop below the level for each satellite's elevation, beyond any slow fade.
   * It is known minutes after the start, and NaN before.
   *
   * @param evenWithoutOrbits whether the upper quartile may stand in if no elevation is known
   */
  double roughDropDb(Cn0Readings readings, boolean evenWithoutOrbits) {
    OrderStatistics drops = readings.sorted;
    drops.clear();
    for (int index = 0; index < readings.size(); index++) {
      Reading reading = readings.get(index);
      drops.add(byElevationDbHz.at(reading.elevationDegrees) - reading.dbHz);
    }
    double roughDb = drops.median();
    if (Double.isNaN(roughDb) && evenWithoutOrbits && strongDbHz.hasLearntAnything()) {
      roughDb = strongDbHz.value() - readings.strongDbHz();
    }
    return roughDb - Math.max(0, smoothedDropDb());
  }

  /**
   * Updates the alarm and the baselines after {@link #measure}. It must not be called during a
   * sudden drop.
   */
  void evaluate(Cn0Readings readings, GnssSystem system, double limitDb) {
    if (!Double.isNaN(dropDb)) {
      updateAlarm(dropDb, leastDropDb, limitDb);
    } else if (worksWithoutOrbits(readings, system)) {
      double strongDropDb = strongDbHz.value() - readings.strongDbHz();
      if (strongestDbHz.hasLearntAnything()) {
        strongDropDb = Math.min(strongDropDb, strongestDbHz.value() - readings.strongestDbHz());
      }
      updateAlarm(strongDropDb, strongDropDb, MARGIN_WITHOUT_ORBITS * limitDb);
    } else if (!hasFaded()) {
      // Let a drop that can no longer be measured decay, or it would block learning for ever.
      smoothedDb.learn(0, SkyBaseline.SCAN_SECONDS);
      measured = false;
    }
    if (!isTooLowToLearn(limitDb)) {
      learn(readings);
    }
  }

  /** Only GPS qualifies, since it always has satellites of similar power at high elevation. */
  private boolean worksWithoutOrbits(Cn0Readings readings, GnssSystem system) {
    return readings.size() >= FEWEST_SATELLITES_WITHOUT_ORBITS
        && strongDbHz.hasLearnt(SECONDS_TO_KNOW_WITHOUT_ORBITS)
        && system == GnssSystem.GPS;
  }

  private void updateAlarm(double nowDb, double leastDb, double limitDb) {
    measured = true;
    smoothedDb.learn(nowDb, SkyBaseline.SCAN_SECONDS);
    double smoothed = smoothedDropDb();
    // Use the plain limit for the first day, in which the start of a fade would be learnt as noise.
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

  /** Learns the baselines after {@link #measure}, without any test for a fade. */
  void learn(Cn0Readings readings) {
    if (readings.size() >= SignalStrength.FEWEST_SATELLITES) {
      strongestDbHz.learn(readings.strongestDbHz(), SkyBaseline.SCAN_SECONDS);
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

  /**
   * Leaves out the package-private fields. {@link SignalStrength} stores those among its own, as
   * snapshot version 1 did.
   */
  @Override
  public void transfer(State state) {
    powerDb.transfer(state);
    faded.transfer(state);
    smoothedDb.transfer(state);
    dropDb = state.of(dropDb);
    measured = state.of(measured);
    fadingSeconds = state.of(fadingSeconds);
    if (state.version() >= 3) {
      strongestDbHz.transfer(state);
    }
  }
}
