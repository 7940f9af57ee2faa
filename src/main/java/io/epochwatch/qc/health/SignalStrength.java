package io.epochwatch.qc.health;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.CheckedEpoch;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * One signal's C/N0 against its normal, over all satellites of its system.
 *
 * <p>Each satellite is compared with its own last few minutes, which shows a sudden drop within
 * seconds and needs no orbits. Those references would follow a slow or lasting drop, so they are
 * held to the level that the station normally has at that elevation, once that is known.
 */
final class SignalStrength implements State.Part {
  private static final double REFERENCE_SECONDS = 240;
  private static final double LOWEST_DEGREES = 10;
  private static final int FEWEST_SATELLITES = 4;

  /** Satellites differ by several dB, so the normal by elevation needs more of them, for longer. */
  private static final int FEWEST_SATELLITES_BY_ELEVATION = 5;

  private static final double SECONDS_TO_KNOW_ELEVATIONS = 3 * 3600;

  /** A satellite that was away for longer starts a new reference. */
  private static final int LOOKS_TO_FORGET = 12;

  private final float[] referenceDbHz = new float[Satellite.MAX_NUMBER];

  /** By satellite: the looks for which its reference still holds. */
  private final int[] looksLeft = new int[Satellite.MAX_NUMBER];

  private final ElevationNormal normalDbHz = new ElevationNormal();
  private final Alarm alarm = new Alarm(15, 20);
  private double learntSeconds;
  private boolean judged;

  Alarm alarm() {
    return alarm;
  }

  /** Whether enough satellites sent the signal at the last look. */
  boolean isJudged() {
    return judged;
  }

  /** Whether the signal's C/N0 was well below its normal at the last look. */
  boolean isWeak() {
    return !alarm.isCalm();
  }

  void judge(CheckedEpoch checked, Signal signal, double seconds, double limitDb) {
    Epoch epoch = checked.epoch();
    int[] rows = rowsOf(checked, signal);
    Votes sudden = new Votes();
    Votes byElevation = new Votes();
    for (int slot = 0; slot < rows.length; slot++) {
      if (rows[slot] >= 0) {
        int satellite = epoch.satellite(slot).number() - 1;
        double cn0 = epoch.cn0DbHz(rows[slot]);
        double elevation = checked.sky().elevationDegrees(slot);
        sudden.add(looksLeft[satellite] > 0 ? referenceDbHz[satellite] - cn0 : Double.NaN);
        byElevation.add(Double.isNaN(elevation) ? Double.NaN : normalDbHz.at(elevation) - cn0);
      }
    }
    judged = sudden.size() >= FEWEST_SATELLITES;
    double dropDb = sudden.median();
    boolean bad = judged && dropDb >= limitDb && sudden.quantile(0.2) >= limitDb / 2;
    alarm.update(bad, !judged || dropDb < limitDb / 2, dropDb, seconds);
    learn(checked, rows, seconds, standingDropDb(dropDb, byElevation, limitDb));
  }

  /** The drop that the references must go on showing. */
  private double standingDropDb(double suddenDb, Votes byElevation, double limitDb) {
    if (learntSeconds >= SECONDS_TO_KNOW_ELEVATIONS
        && byElevation.size() >= FEWEST_SATELLITES_BY_ELEVATION) {
      boolean allAreDown = byElevation.quantile(0.2) >= limitDb / 2;
      return allAreDown || !alarm.isCalm() ? byElevation.median() : 0;
    }
    return alarm.isCalm() || Double.isNaN(suddenDb) ? 0 : suddenDb;
  }

  private void learn(CheckedEpoch checked, int[] rows, double seconds, double standingDropDb) {
    for (int satellite = 0; satellite < looksLeft.length; satellite++) {
      looksLeft[satellite] = Math.max(0, looksLeft[satellite] - 1);
    }
    boolean normal = standingDropDb == 0 && alarm.isCalm();
    boolean learnt = false;
    for (int slot = 0; slot < rows.length; slot++) {
      if (rows[slot] >= 0) {
        int satellite = checked.epoch().satellite(slot).number() - 1;
        double cn0 = checked.epoch().cn0DbHz(rows[slot]);
        double gain = looksLeft[satellite] > 0 ? Math.min(1, seconds / REFERENCE_SECONDS) : 1;
        referenceDbHz[satellite] +=
            (float) (gain * (cn0 + standingDropDb - referenceDbHz[satellite]));
        looksLeft[satellite] = LOOKS_TO_FORGET;
        if (normal && checked.sky().elevationDegrees(slot) >= 0) {
          normalDbHz.learn(checked.sky().elevationDegrees(slot), cn0, seconds);
          learnt = true;
        }
      }
    }
    learntSeconds += learnt ? seconds : 0;
  }

  /** After a long gap the satellites stand elsewhere. */
  void forgetReferences() {
    Arrays.fill(looksLeft, 0);
  }

  /** By slot, the signal's row where it has a C/N0 and is not known to be low; else -1. */
  private static int[] rowsOf(CheckedEpoch checked, Signal signal) {
    Epoch epoch = checked.epoch();
    int[] rows = new int[epoch.satelliteCount()];
    for (int slot = 0; slot < rows.length; slot++) {
      int row = epoch.satellite(slot).system() == signal.system() ? epoch.rowOf(slot, signal) : -1;
      boolean votes =
          row >= 0
              && epoch.cn0DbHz(row) > 0
              && !(checked.sky().elevationDegrees(slot) < LOWEST_DEGREES);
      rows[slot] = votes ? row : -1;
    }
    return rows;
  }

  @Override
  public void transfer(State state) {
    state.fill(looksLeft);
    for (int satellite = 0; satellite < looksLeft.length; satellite++) {
      referenceDbHz[satellite] = looksLeft[satellite] > 0 ? state.of(referenceDbHz[satellite]) : 0;
    }
    normalDbHz.transfer(state);
    alarm.transfer(state);
    learntSeconds = state.of(learntSeconds);
    judged = state.of(judged);
  }
}
