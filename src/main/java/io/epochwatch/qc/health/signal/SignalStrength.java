package io.epochwatch.qc.health.signal;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.health.signal.Cn0Readings.Reading;
import io.epochwatch.qc.state.State;
import io.epochwatch.qc.statistics.AdaptiveThreshold;
import io.epochwatch.qc.statistics.Ewma;
import io.epochwatch.qc.statistics.HysteresisAlarm;
import io.epochwatch.qc.statistics.OrderStatistics;
import java.util.Arrays;

/**
 * Detects a sudden drop in the C/N0 of one signal, such as GPS 1C, over all satellites that send
 * it. Each satellite's C/N0 is compared with a reference, the EWMA of its own last four minutes,
 * and the median of those drops is tested against an adaptive threshold. This takes seconds and
 * needs no orbits.
 *
 * <p>A deep drop takes satellites away, so the test needs four satellites before the drop, and only
 * one that is left. With n &lt; 4 left, the limit is multiplied by √(4 / n), as the median's noise
 * is. A signal that returns after a loss has no references, and is compared with the {@link
 * LongTermCn0Baseline} instead.
 *
 * <p>The references would absorb a lasting drop, so while one is reported, its size is added back
 * before they are updated. That size comes from the long-term baseline. Without one, it is the size
 * first seen, reduced when the strongest satellites recover.
 */
final class SignalStrength implements State.Part {

  /** What the station's other signals say about a drop of this one. */
  enum Corroboration {
    /** They agree with it, or it needs no support. */
    CONFIRMED,
    /** It counts only because a signal with few satellites agrees with it. */
    SUPPORTED,
    /** They contradict it. It may continue, but raises no new alarm. */
    UNCONFIRMED,
    /** It has a harmless explanation, and counts as no drop. */
    HARMLESS
  }

  /**
   * The share of the satellites that need not show a drop. The others must show at least half of
   * the limit.
   */
  static final double UNAFFECTED_SHARE = 0.2;

  /** With fewer satellites, their own fades could move the median. */
  static final int FEWEST_SATELLITES = 4;

  /** The fewest satellites whose median rejects one outlier. They can follow a reported drop. */
  static final int FEWEST_TO_FOLLOW = 3;

  /**
   * Long beside the seconds in which a jammer starts, and short beside a pass: in this time a
   * satellite moves about 2°.
   */
  private static final double REFERENCE_SECONDS = 240;

  /** Every signal is tested 17,000 times a day, and C/N0 has heavy tails. */
  private static final double THRESHOLD_SIGMAS = 6;

  /**
   * A drop of less than this many times the threshold is marginal. So is one under twice the limit
   * that rests on fewer than four satellites.
   */
  private static final double MARGIN = 1.2;

  /**
   * Caps the time that a marginal drop counts for, so that it must last for four evaluations
   * however far apart they are.
   */
  private static final double MARGINAL_EVALUATION_SECONDS = 4;

  /** A satellite that was away for longer starts a new reference. */
  private static final int EVALUATIONS_TO_FORGET = 12;

  /**
   * A pending drop waits for this many evaluations without any satellite, because a jammed signal
   * comes and goes.
   */
  private static final int EVALUATIONS_TO_WAIT = 3;

  /**
   * A returning signal is weak if it is this many limits below the long-term baseline, which is a
   * coarser reference than a satellite's own last minutes.
   */
  private static final double LIMITS_ON_RETURN = 2;

  /** Valid only in the epoch of an evaluation. */
  Cn0Readings readings = new Cn0Readings();

  final LongTermCn0Baseline level = new LongTermCn0Baseline();

  /** By satellite number, from 0. It grows to the highest number that has had a reference. */
  private float[] referenceDbHz = new float[0];

  /** For each satellite, the number of evaluations until its reference expires. */
  private final byte[] evaluationsLeft = new byte[Satellite.MAX_NUMBER];

  /**
   * The threshold on {@code median drop × √satellites}. The factor makes the noise independent of
   * the number of satellites. Raising takes three evaluations at 1 Hz, so that a vehicle that
   * passes with a jammer in a few seconds is not reported.
   */
  private final AdaptiveThreshold dropped = new AdaptiveThreshold(THRESHOLD_SIGMAS, 15, 20);

  /**
   * Raised while a small constellation has set, so that its drop cannot be followed. The drop is
   * then remembered, but not reported.
   */
  private final HysteresisAlarm scarce = new HysteresisAlarm(20, 25);

  // The mean number of satellites over minutes and over a day. Neither is learnt during a drop or
  // while the signal is absent.
  private Ewma recentSatellites = new Ewma(REFERENCE_SECONDS);
  private final Ewma usualSatellites = new Ewma();

  /** The evaluations in a row without any satellite, up to {@code EVALUATIONS_TO_FORGET}. */
  private int evaluationsAway;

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

  /** The number of satellites, with those that a drop has just taken away. */
  long satellitesBefore() {
    return Math.max(satellites, Math.round(recentSatellites.value()));
  }

  /** Whether the signal has just disappeared from most of three or more satellites. */
  boolean isMostlyLost() {
    return satellitesBefore() >= FEWEST_TO_FOLLOW
        && 2L * readings.size() < satellitesBefore()
        && evaluationsAway < EVALUATIONS_TO_FORGET;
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
  void measure(double limitDb) {
    if (isReturning()) {
      startReferences(limitDb);
    }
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
    judged = satellites > 0 && satellitesBefore() >= FEWEST_SATELLITES;
  }

  /** Whether most of the satellites have no reference, as after a loss or a long gap. */
  private boolean isReturning() {
    int unknown = 0;
    for (int index = 0; index < readings.size(); index++) {
      unknown += evaluationsLeft[readings.get(index).number] > 0 ? 0 : 1;
    }
    return 2 * unknown > readings.size();
  }

  /** Sets the references of a returning signal so that they show its drop below the baseline. */
  private void startReferences(double limitDb) {
    // After a gap without orbits, a low level may only mean that no satellite is high.
    boolean wasLost = isWeak() || satellitesBefore() >= FEWEST_SATELLITES;
    double dropDb = level.roughDropDb(readings, wasLost);
    if (Double.isNaN(dropDb)) {
      return;
    }
    if (hasDropped()) {
      dropDb = Math.max(0, Math.min(onsetDb, dropDb));
    } else if (dropDb < LIMITS_ON_RETURN * limitDb) {
      dropDb = 0;
    }
    for (int index = 0; (dropDb > 0 || isWeak()) && index < readings.size(); index++) {
      Reading reading = readings.get(index);
      setReference(reading.number, reading.dbHz + dropDb);
    }
  }

  /**
   * Updates the alarms and the references.
   *
   * @param sharedDb the drop that is being reported for the signal's band, or zero
   */
  void evaluate(double seconds, double limitDb, Corroboration others, double sharedDb) {
    evaluationsAway =
        readings.size() > 0 ? 0 : Math.min(EVALUATIONS_TO_FORGET, evaluationsAway + 1);
    boolean waits = satellites == 0 && isWeak() && evaluationsAway <= EVALUATIONS_TO_WAIT;
    boolean bad = !waits && updateAlarm(seconds, limitDb, others);
    if (satellites >= FEWEST_SATELLITES && sharedDb == 0) {
      double root = Math.sqrt(satellites);
      dropped.learn(suddenDb * root, limitDb * root, seconds);
    }
    followSatellites(seconds);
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

  /** Updates the alarm for a sudden drop, and returns whether this evaluation shows one. */
  private boolean updateAlarm(double seconds, double limitDb, Corroboration others) {
    double floor = limitDb * Math.sqrt(Math.max(FEWEST_SATELLITES, satellites));
    double allowedDb = dropped.allowance(floor) / Math.sqrt(Math.max(1, satellites));
    boolean harmless = others == Corroboration.HARMLESS;
    boolean bad =
        judged
            && !harmless
            && leastSuddenDb >= limitDb / 2
            && (hasDropped()
                ? suddenDb >= limitDb
                : suddenDb >= allowedDb && others != Corroboration.UNCONFIRMED);
    // Fewer satellites must not make it easier to clear.
    double goodBelowDb =
        dropped.allowance(floor) / Math.sqrt(Math.max(FEWEST_SATELLITES, satellites)) / 2;
    boolean isThin = satellites < FEWEST_SATELLITES || others == Corroboration.SUPPORTED;
    boolean marginal = bad && suddenDb < Math.max(MARGIN * allowedDb, isThin ? 2 * limitDb : 0);
    double weightSeconds = marginal ? Math.min(seconds, MARGINAL_EVALUATION_SECONDS) : seconds;
    dropped.alarm().update(bad, harmless || suddenDb < goodBelowDb, suddenDb, weightSeconds);
    return bad;
  }

  private void followSatellites(double seconds) {
    if (readings.size() > 0 && !isWeak() && !level.hasFaded()) {
      recentSatellites.learn(readings.size(), seconds);
      usualSatellites.learn(readings.size(), seconds);
    }
    boolean unseen =
        hasDropped() ? satellites == 0 : level.hasFaded() && satellites < FEWEST_TO_FOLLOW;
    boolean hasSet = unseen && Math.round(usualSatellites.value()) < FEWEST_SATELLITES;
    scarce.update(hasSet, !hasSet, 0, seconds);
  }

  /**
   * Returns the drop to add back before the references are updated, so that they do not absorb it.
   */
  private double ongoingDropDb() {
    if (!hasDropped() || satellites == 0) {
      return onsetDb;
    }
    if (!Double.isNaN(level.dropDb())) {
      return level.dropDb() - level.smoothedDropDb();
    }
    return level.strongDbHz.hasLearntAnything()
        ? Math.min(onsetDb, level.strongDbHz.value() - readings.strongDbHz())
        : onsetDb;
  }

  private void updateReferences(double seconds, double ongoingDropDb) {
    for (int number = 0; number < evaluationsLeft.length; number++) {
      evaluationsLeft[number] = (byte) Math.max(0, evaluationsLeft[number] - 1);
    }
    for (int index = 0; index < readings.size(); index++) {
      int number = readings.get(index).number;
      double gain = evaluationsLeft[number] > 0 ? Math.min(1, seconds / REFERENCE_SECONDS) : 1;
      double dbHz = readings.get(index).dbHz + ongoingDropDb;
      setReference(
          number, gain == 1 ? dbHz : referenceDbHz[number] + gain * (dbHz - referenceDbHz[number]));
    }
  }

  private void setReference(int number, double dbHz) {
    makeRoomFor(number);
    referenceDbHz[number] = (float) dbHz;
    evaluationsLeft[number] = EVALUATIONS_TO_FORGET;
  }

  private void makeRoomFor(int number) {
    if (referenceDbHz.length <= number) {
      referenceDbHz = Arrays.copyOf(referenceDbHz, number + 1);
    }
  }

  /** Discards the references after a long gap, during which the satellites have moved. */
  void forgetReferences() {
    Arrays.fill(evaluationsLeft, (byte) 0);
    if (!isWeak()) {
      satellites = 0;
      recentSatellites = new Ewma(REFERENCE_SECONDS);
    }
  }

  @Override
  public void transfer(State state) {
    state.fill(evaluationsLeft);
    for (int number = 0; number < evaluationsLeft.length; number++) {
      if (evaluationsLeft[number] > 0) {
        makeRoomFor(number);
        referenceDbHz[number] = state.of(referenceDbHz[number]);
      }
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
    if (state.version() >= 3) {
      recentSatellites.transfer(state);
      usualSatellites.transfer(state);
      evaluationsAway = state.of(evaluationsAway);
    }
  }
}
