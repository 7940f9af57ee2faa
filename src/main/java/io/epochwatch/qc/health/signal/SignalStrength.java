package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.symptom.Alarm;
import io.epochwatch.qc.health.symptom.Normal;
import io.epochwatch.qc.health.symptom.Readings;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * One signal's C/N0 against its normal, over all satellites of its system.
 *
 * <p>Each satellite is compared with its own last few minutes, which shows a sudden drop within
 * seconds and needs no orbits. Those references would follow a slow or lasting drop, so they are
 * held to the level that the station normally has at that elevation. Where that is not known, a
 * reported drop is kept as it was first seen, until the strong satellites show that it has eased.
 */
final class SignalStrength implements State.Part {
  private static final double REFERENCE_SECONDS = 240;
  private static final int FEWEST_SATELLITES = 4;

  /** Satellites differ by several dB, so the normal by elevation needs more of them, for longer. */
  private static final int FEWEST_SATELLITES_BY_ELEVATION = 5;

  private static final double SECONDS_TO_KNOW_ELEVATIONS = 3 * 3600;

  /** A drop is on all satellites if four in five show at least half of the limit. */
  private static final double UNAFFECTED_SHARE = 0.2;

  /** A satellite that was away for longer starts a new reference. */
  private static final int LOOKS_TO_FORGET = 12;

  private final float[] referenceDbHz = new float[Satellite.MAX_NUMBER];

  /** By satellite: the looks for which its reference still holds. */
  private final int[] looksLeft = new int[Satellite.MAX_NUMBER];

  /** By satellite, at the latest look. */
  final float[] latestDropsDb = new float[Satellite.MAX_NUMBER];

  private final ElevationNormal normalDbHz = new ElevationNormal();
  private final Normal normalStrongDbHz = new Normal();
  private final Alarm dropped = new Alarm(15, 20);

  /** Too few satellites send the signal. A drop is then kept in mind, but not reported. */
  private final Alarm scarce = new Alarm(20, 25);

  /** The size of the drop when it came, or when it last deepened at once. */
  private double onsetDb;

  private double learntSeconds;
  private boolean judged;

  boolean isReported() {
    return dropped.isRaised() && !scarce.isRaised();
  }

  double dropDb() {
    return dropped.evidence();
  }

  /** Whether enough satellites sent the signal at the last look. */
  boolean isJudged() {
    return judged;
  }

  /** Whether the signal's C/N0 was well below its normal when it was last judged. */
  boolean isWeak() {
    return !dropped.isCalm();
  }

  void judge(Cn0Readings readings, double seconds, double limitDb) {
    Readings sudden = readings.dropsFrom(referenceDbHz, looksLeft);
    Arrays.fill(latestDropsDb, Float.NaN);
    for (int index = 0; index < readings.size(); index++) {
      int satellite = readings.satellite(index);
      if (looksLeft[satellite] > 0) {
        latestDropsDb[satellite] = (float) (referenceDbHz[satellite] - readings.dbHz(index));
      }
    }
    judged = sudden.size() >= FEWEST_SATELLITES;
    double dropDb = sudden.median();
    boolean bad = judged && dropDb >= limitDb && sudden.quantile(UNAFFECTED_SHARE) >= limitDb / 2;
    dropped.update(bad, dropDb < limitDb / 2, dropDb, seconds);
    boolean dropUnseen = dropped.isRaised() && !judged;
    scarce.update(dropUnseen, !dropUnseen, 0, seconds);
    if (!isWeak()) {
      onsetDb = 0;
    } else if (bad && dropDb >= onsetDb + limitDb / 2) {
      onsetDb = dropDb;
    }
    learn(readings, seconds, standingDropDb(readings, limitDb));
  }

  /** The drop that the references must go on showing. */
  private double standingDropDb(Cn0Readings readings, double limitDb) {
    if (learntSeconds >= SECONDS_TO_KNOW_ELEVATIONS) {
      Readings drops = readings.dropsFrom(normalDbHz);
      if (drops.size() >= FEWEST_SATELLITES_BY_ELEVATION) {
        return isWeak() || drops.quantile(UNAFFECTED_SHARE) >= limitDb / 2 ? drops.median() : 0;
      }
    }
    return isWeak() && judged && normalStrongDbHz.hasLearnt(Double.MIN_VALUE)
        ? Math.min(onsetDb, normalStrongDbHz.value() - readings.strongDbHz())
        : onsetDb;
  }

  private void learn(Cn0Readings readings, double seconds, double standingDropDb) {
    for (int satellite = 0; satellite < looksLeft.length; satellite++) {
      looksLeft[satellite] = Math.max(0, looksLeft[satellite] - 1);
    }
    boolean normal = standingDropDb == 0 && !isWeak();
    boolean learnt = false;
    for (int index = 0; index < readings.size(); index++) {
      int satellite = readings.satellite(index);
      double gain = looksLeft[satellite] > 0 ? Math.min(1, seconds / REFERENCE_SECONDS) : 1;
      referenceDbHz[satellite] +=
          (float) (gain * (readings.dbHz(index) + standingDropDb - referenceDbHz[satellite]));
      looksLeft[satellite] = LOOKS_TO_FORGET;
      if (normal && readings.elevationDegrees(index) >= 0) {
        normalDbHz.learn(readings.elevationDegrees(index), readings.dbHz(index), seconds);
        learnt = true;
      }
    }
    learntSeconds += learnt ? seconds : 0;
    if (normal && judged) {
      normalStrongDbHz.learn(readings.strongDbHz(), seconds);
    }
  }

  /** After a long gap the satellites stand elsewhere. */
  void forgetReferences() {
    Arrays.fill(looksLeft, 0);
  }

  @Override
  public void transfer(State state) {
    state.fill(looksLeft);
    for (int satellite = 0; satellite < looksLeft.length; satellite++) {
      referenceDbHz[satellite] = looksLeft[satellite] > 0 ? state.of(referenceDbHz[satellite]) : 0;
    }
    normalDbHz.transfer(state);
    normalStrongDbHz.transfer(state);
    dropped.transfer(state);
    scarce.transfer(state);
    onsetDb = state.of(onsetDb);
    learntSeconds = state.of(learntSeconds);
    judged = state.of(judged);
  }
}
