package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;

/**
 * Detects a sudden drop in the C/N0 of one signal, such as GPS 1C, over all satellites that send
 * it. Each satellite's C/N0 is compared with a reference, the EWMA of its own last four minutes,
 * and the median of those drops is tested against an adaptive threshold. This takes seconds and
 * needs no orbits.
 *
 * <p>The references would absorb a lasting drop, so while one is reported, its size is added back
 * before they are updated. That size comes from the {@link LongTermCn0Baseline}. Without one, it is
 * the size first seen, reduced when the strongest satellites recover.
 */
final class SignalStrength implements State.Part {

  /**
   * The share of the satellites that need not show a drop. The others must show at least half of
   * the limit.
   */
  static final double UNAFFECTED_SHARE = 0.2;

  /** With fewer satellites, their own fades could move the median. */
  static final int FEWEST_SATELLITES = 4;

  /** This many satellites are enough to follow a reported drop, though not to raise the alarm. */
  static final int FEWEST_TO_FOLLOW = 3;

  private static final double REFERENCE_SECONDS = 240;
  private static final double THRESHOLD_SIGMAS = 6;

  /** A drop of less than this many times the threshold is marginal. */
  private static final double MARGIN = 1.2;

  /**
   * Caps the time that a marginal drop counts for, so that it must last for four evaluations
   * however far apart they are.
   */
  private static final double MARGINAL_EVALUATION_SECONDS = 4;

  /** A satellite that was away for longer starts a new reference. */
  private static final int EVALUATIONS_TO_FORGET = 12;

  final Cn0Readings readings = new Cn0Readings();
  final LongTermCn0Baseline level = new LongTermCn0Baseline();

  private final float[] referenceDbHz = new float[Satellite.MAX_NUMBER];

  /** For each satellite, the number of evaluations until its reference expires. */
  private final int[] evaluationsLeft = new int[Satellite.MAX_NUMBER];

  /**
   * The threshold on {@code median drop × √satellites}. The factor makes the noise independent of
   * the number of satellites.
   */
  private final AdaptiveThreshold dropped = new AdaptiveThreshold(THRESHOLD_SIGMAS, 15, 20);

  /**
   * Raised while too few satellites send the signal. A drop is then remembered, but not reported.
   */
  private final HysteresisAlarm scarce = new HysteresisAlarm(20, 25);

  /** The size of the drop when it began, or when it last deepened suddenly. */
  private double onsetDb;

  // The results of the latest evaluation.
  private int satellites;
  private double suddenDb;
  private double leastSuddenDb;
  private boolean judged;

  boolean isReported() {
    return (hasDropped() || level.hasFaded()) && !scarce.isRaised();
  }

  /** Whether the alarm for a sudden drop is raised. */
  boolean hasDropped() {
    return dropped.alarm().isRaised();
  }

  /** Whether the alarm for a sudden drop is raised or pending. */
  boolean isWeak() {
    return !dropped.alarm().isClear();
  }

  double reportedDropDb() {
    return hasDropped() ? dropped.alarm().lastBadValue() : level.fadeDb();
  }

  /** The number of satellites behind {@link #suddenDropDb()}. */
  int satellites() {
    return satellites;
  }

  /**
   * Returns the median drop below the references at this evaluation, or NaN without any reference.
   */
  double suddenDropDb() {
    return suddenDb;
  }

  /**
   * Computes each reading's drop below its reference, and their median. Call it before {@link
   * #evaluate}.
   */
  void measure() {
    OrderStatistics drops = readings.sorted;
    drops.clear();
    for (int index = 0; index < readings.size(); index++) {
      Reading reading = readings.get(index);
      reading.suddenDropDb =
          evaluationsLeft[reading.number] > 0
              ? referenceDbHz[reading.number] - reading.dbHz
              : Double.NaN;
      drops.add(reading.suddenDropDb);
    }
    satellites = drops.size();
    suddenDb = drops.median();
    leastSuddenDb = drops.quantile(UNAFFECTED_SHARE);
    judged = satellites >= FEWEST_SATELLITES;
  }

  /**
   * Updates the alarms and the references.
   *
   * @param contradicted whether other evidence forbids this drop to raise the alarm
   * @param sharedDb the drop that is being reported for the signal's band, or zero
   */
  void evaluate(double seconds, double limitDb, boolean contradicted, double sharedDb) {
    double root = Math.sqrt(Math.max(1, satellites));
    double allowedDb = dropped.allowance(limitDb * root) / root;
    boolean bad =
        judged
            && suddenDb >= (hasDropped() ? limitDb : allowedDb)
            && leastSuddenDb >= limitDb / 2
            && (hasDropped() || !contradicted);
    boolean marginal = bad && suddenDb < MARGIN * allowedDb;
    double weightSeconds = marginal ? Math.min(seconds, MARGINAL_EVALUATION_SECONDS) : seconds;
    dropped.alarm().update(bad, suddenDb < allowedDb / 2, suddenDb, weightSeconds);
    if (judged && sharedDb == 0) {
      dropped.learn(suddenDb * root, limitDb * root, seconds);
    }
    boolean dropUnseen = (hasDropped() || level.hasFaded()) && satellites < FEWEST_TO_FOLLOW;
    scarce.update(dropUnseen, !dropUnseen, 0, seconds);
    if (!isWeak()) {
      onsetDb = 0;
    } else if (bad && suddenDb >= onsetDb + limitDb / 2) {
      onsetDb = suddenDb;
    }
    // A signal with too few satellites for its own alarm may still share the band's drop. Keep that
    // drop out of its references too.
    double sharedPartDb = suddenDb > 0 ? Math.min(sharedDb, suddenDb) : 0;
    updateReferences(seconds, isWeak() ? ongoingDropDb() : sharedPartDb);
  }

  /**
   * Returns the drop to add back before the references are updated, so that they do not absorb it.
   */
  private double ongoingDropDb() {
    if (!hasDropped()) {
      return onsetDb;
    }
    if (judged && !Double.isNaN(level.dropDb())) {
      return level.dropDb() - level.smoothedDropDb();
    }
    return judged && level.strongDbHz.hasLearntAnything()
        ? Math.min(onsetDb, level.strongDbHz.value() - readings.strongDbHz())
        : onsetDb;
  }

  private void updateReferences(double seconds, double ongoingDropDb) {
    for (int number = 0; number < evaluationsLeft.length; number++) {
      evaluationsLeft[number] = Math.max(0, evaluationsLeft[number] - 1);
    }
    for (int index = 0; index < readings.size(); index++) {
      int number = readings.get(index).number;
      double gain = evaluationsLeft[number] > 0 ? Math.min(1, seconds / REFERENCE_SECONDS) : 1;
      double dbHz = readings.get(index).dbHz + ongoingDropDb;
      referenceDbHz[number] =
          (float)
              (gain == 1 ? dbHz : referenceDbHz[number] + gain * (dbHz - referenceDbHz[number]));
      evaluationsLeft[number] = EVALUATIONS_TO_FORGET;
    }
  }

  /** Discards the references after a long gap, during which the satellites have moved. */
  void forgetReferences() {
    Arrays.fill(evaluationsLeft, 0);
  }

  @Override
  public void transfer(State state) {
    state.fill(evaluationsLeft);
    for (int number = 0; number < evaluationsLeft.length; number++) {
      referenceDbHz[number] = evaluationsLeft[number] > 0 ? state.of(referenceDbHz[number]) : 0;
    }
    level.byElevationDbHz.transfer(state);
    level.strongDbHz.transfer(state);
    dropped.transferAsAlarm(state);
    scarce.transfer(state);
    onsetDb = state.of(onsetDb);
    level.learntSeconds = state.of(level.learntSeconds);
    judged = state.of(judged);
    if (state.version() >= 2) {
      level.transfer(state);
      satellites = state.of(satellites);
      suddenDb = state.of(suddenDb);
    }
  }
}
