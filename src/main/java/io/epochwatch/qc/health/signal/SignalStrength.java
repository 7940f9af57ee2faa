package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;

/**
 * One signal's C/N0 against its normal, over all satellites of its system.
 *
 * <p>Each satellite is compared with its own last few minutes, which shows a sudden drop within
 * seconds and needs no orbits. Those references would follow a lasting drop, so they are then held
 * to the {@link LongTermCn0Baseline}. Where that is not known, the drop is kept as it was first
 * seen, until the strong satellites show that it has eased.
 */
final class SignalStrength implements State.Part {
  /** A drop is on all satellites if four in five show at least half of the limit. */
  static final double UNAFFECTED_SHARE = 0.2;

  static final int FEWEST_SATELLITES = 4;

  /** These can follow a drop that stands, though they cannot raise the alarm. */
  static final int FEWEST_TO_FOLLOW = 3;

  private static final double REFERENCE_SECONDS = 240;
  private static final double THRESHOLD_SIGMAS = 6;

  /** A drop that is barely over the limit must last for four looks, however far apart they are. */
  private static final double MARGIN = 1.2;

  private static final double MARGINAL_EVALUATION_SECONDS = 4;

  /** A satellite that was away for longer starts a new reference. */
  private static final int EVALUATIONS_TO_FORGET = 12;

  final Cn0Readings readings = new Cn0Readings();
  final LongTermCn0Baseline level = new LongTermCn0Baseline();

  private final float[] referenceDbHz = new float[Satellite.MAX_NUMBER];

  /** By satellite: the looks for which its reference still holds. */
  private final int[] evaluationsLeft = new int[Satellite.MAX_NUMBER];

  /** Of the median drop times the root of the number of satellites, as a median scatters so. */
  private final AdaptiveThreshold dropped = new AdaptiveThreshold(THRESHOLD_SIGMAS, 15, 20);

  /** Too few satellites send the signal. A drop is then kept in mind, but not reported. */
  private final HysteresisAlarm scarce = new HysteresisAlarm(20, 25);

  /** The size of the drop when it came, or when it last deepened at once. */
  private double onsetDb;

  // At the latest look.
  private int satellites;
  private double suddenDb;
  private double leastSuddenDb;
  private boolean judged;

  boolean isReported() {
    return (hasDropped() || level.hasFaded()) && !scarce.isRaised();
  }

  /** Whether a sudden drop stands. */
  boolean hasDropped() {
    return dropped.alarm().isRaised();
  }

  /** Whether a sudden drop stands or is about to. */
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

  /** The median drop from the references at this look; NaN without any. */
  double suddenDropDb() {
    return suddenDb;
  }

  /** The first step of a look, once the readings are in. */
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
   * The second step.
   *
   * @param contradicted the drop must not raise the alarm
   * @param sharedDb the drop that has been reported for its band, or zero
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
    // Too few satellites may have kept this signal from raising an alarm for a drop that it shares.
    double sharedPartDb = suddenDb > 0 ? Math.min(sharedDb, suddenDb) : 0;
    updateReferences(seconds, isWeak() ? ongoingDropDb() : sharedPartDb);
  }

  /** The drop that the references must go on showing. */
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

  /** After a long gap the satellites stand elsewhere. */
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
