package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.symptom.Gauge;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.sky.FadingMeans;
import io.epochwatch.qc.sky.SkyMemory;
import io.epochwatch.qc.state.State;

/**
 * One signal's C/N0 against its normal of recent weeks, which shows a fade that creeps in. That
 * normal is the sum of a level for the elevation, the satellite's own power, and the sky memory's
 * offset for the direction. Without orbits it is the level of the strong satellites.
 */
final class SlowLevel implements State.Part {
  private static final double MEMORY_SECONDS = 30 * 86_400;
  private static final double SECONDS_TO_KNOW = 3 * 3600;

  /** Without orbits, the level changes with the constellation, which repeats in half a day. */
  private static final double SECONDS_TO_KNOW_BLINDLY = 12 * 3600;

  /** The limit is wider by this factor without orbits, to allow for those changes. */
  private static final double BLIND_MARGIN = 1.25;

  /** Among fewer satellites, none need stand high. */
  private static final int FEWEST_SATELLITES_BLINDLY = 7;

  /** Longer than the fringes of multipath. */
  private static final double SMOOTHING_SECONDS = 300;

  private static final double TIMES_SCATTER = 4;

  /** A satellite's power counts fully once about a pass has shown it. */
  private static final double POWER_GUESS_SECONDS = 3600;

  private static final double POWER_FADE = 1 - SkyMemory.SURVEY_SECONDS / MEMORY_SECONDS;

  /** A satellite's fault, or a shadow, pulls at a normal by no more than this. */
  private static final double LARGEST_PULL_DB = 4;

  final ElevationNormal byElevationDbHz = new ElevationNormal(MEMORY_SECONDS);

  final Normal strongDbHz = new Normal(MEMORY_SECONDS);

  /** For how long the elevations have been learnt. */
  double learntSeconds;

  private final FadingMeans powerDb = new FadingMeans(Satellite.MAX_NUMBER);
  private final Gauge faded =
      new Gauge(TIMES_SCATTER, 2 * SMOOTHING_SECONDS, SMOOTHING_SECONDS, MEMORY_SECONDS);
  private final Normal smoothedDb = new Normal(SMOOTHING_SECONDS);
  private double dropDb = Double.NaN;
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
  boolean isSagging(double limitDb) {
    return !faded.alarm().isCalm() || smoothedDropDb() >= limitDb / 2;
  }

  boolean hasFaded() {
    return faded.alarm().isRaised();
  }

  /** At the latest survey that found the fade beyond its limit. */
  double fadeDb() {
    return faded.alarm().evidence();
  }

  /** The time that the fade took to build up. */
  double fadingSeconds() {
    return fadingSeconds;
  }

  /** How far one satellite is below the normal of its direction; NaN if that is not known. */
  double dropDb(Cn0Readings readings, int index, SkyMemory sky) {
    return learntSeconds < SECONDS_TO_KNOW
        ? Double.NaN
        : cellDb(readings, index, sky) - offsetDb(readings, index);
  }

  /** One satellite's C/N0 less the normal of its elevation and power; NaN if that is not known. */
  double offsetDb(Cn0Readings readings, int index) {
    return aboveElevationDb(readings, index)
        - powerDb.blended(readings.number(index), 0, POWER_GUESS_SECONDS);
  }

  private double aboveElevationDb(Cn0Readings readings, int index) {
    double degrees = readings.elevationDegrees(index);
    return Double.isNaN(degrees) ? Double.NaN : readings.dbHz(index) - byElevationDbHz.at(degrees);
  }

  private static double cellDb(Cn0Readings readings, int index, SkyMemory sky) {
    return sky.cn0OffsetDb.blended(
        sky.cellOf(readings.satellite(index)), 0, SkyMemory.SECONDS_TO_KNOW);
  }

  /** While a sudden drop stands, the level is measured, but neither judged nor learnt. */
  void survey(Cn0Readings readings, SkyMemory sky, double limitDb, boolean suddenDrop) {
    Readings drops = readings.votes;
    drops.clear();
    for (int index = 0; index < readings.size(); index++) {
      drops.add(dropDb(readings, index, sky));
    }
    dropDb = drops.size() >= SignalStrength.FEWEST_TO_FOLLOW ? drops.median() : Double.NaN;
    if (suddenDrop) {
      return;
    }
    if (!Double.isNaN(dropDb)) {
      boolean enough = drops.size() >= SignalStrength.FEWEST_SATELLITES;
      judge(dropDb, enough ? drops.quantile(SignalStrength.UNAFFECTED_SHARE) : 0, limitDb);
    } else if (servesBlindly(readings)) {
      double strongDropDb = strongDbHz.value() - readings.strongDbHz();
      judge(strongDropDb, strongDropDb, BLIND_MARGIN * limitDb);
    } else if (!hasFaded()) {
      // What can no longer be measured must not keep the normal from being learnt.
      smoothedDb.learn(0, SkyMemory.SURVEY_SECONDS);
      measured = false;
    }
    if (!isSagging(limitDb)) {
      learn(readings, sky);
    }
  }

  /** Only GPS always has high satellites of much the same power. */
  private boolean servesBlindly(Cn0Readings readings) {
    return readings.size() >= FEWEST_SATELLITES_BLINDLY
        && strongDbHz.hasLearnt(SECONDS_TO_KNOW_BLINDLY)
        && readings.satellite(0).system() == GnssSystem.GPS;
  }

  private void judge(double nowDb, double leastDropDb, double limitDb) {
    measured = true;
    smoothedDb.learn(nowDb, SkyMemory.SURVEY_SECONDS);
    double smoothed = smoothedDropDb();
    // Until it knows a day's ups and downs, the gauge would take the start of a fade for scatter.
    double allowedDb = faded.hasLearnt(Normal.DAY_SECONDS) ? faded.allowance(limitDb) : limitDb;
    boolean onAll = leastDropDb >= limitDb / 2;
    faded
        .alarm()
        .update(
            onAll && smoothed >= allowedDb,
            Math.min(smoothed, 2 * nowDb) < limitDb / 2,
            smoothed,
            SkyMemory.SURVEY_SECONDS);
    if (!onAll) {
      faded.learn(smoothed, limitDb, SkyMemory.SURVEY_SECONDS);
    }
    if (!hasFaded()) {
      fadingSeconds = smoothed < limitDb / 4 ? 0 : fadingSeconds + SkyMemory.SURVEY_SECONDS;
    }
  }

  private void learn(Cn0Readings readings, SkyMemory sky) {
    if (readings.size() >= SignalStrength.FEWEST_SATELLITES) {
      strongDbHz.learn(readings.strongDbHz(), SkyMemory.SURVEY_SECONDS);
    }
    boolean learnt = false;
    for (int index = 0; index < readings.size(); index++) {
      if (readings.elevationDegrees(index) >= 0) {
        double ownDb = dropDb(readings, index, sky);
        double excessDb = ownDb > LARGEST_PULL_DB ? ownDb - LARGEST_PULL_DB : 0;
        powerDb.learn(
            readings.number(index),
            aboveElevationDb(readings, index) - cellDb(readings, index, sky) + excessDb,
            SkyMemory.SURVEY_SECONDS);
        byElevationDbHz.learn(
            readings.elevationDegrees(index),
            readings.dbHz(index) + excessDb,
            SkyMemory.SURVEY_SECONDS);
        learnt = true;
      }
    }
    if (learnt) {
      learntSeconds += SkyMemory.SURVEY_SECONDS;
      powerDb.fade(POWER_FADE);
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
