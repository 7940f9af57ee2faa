package io.epochwatch.qc.measure.slip;

import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/**
 * Predicts the change of a smooth length from its own past. It is a Kalman filter whose state x is
 * the rate v, the acceleration a and the jerk j, with the covariance P:
 *
 * <pre>
 * change(from, to) / (to − from) = H x + random walk
 * H = (1, (to + from) / 2, (to² + to from + from²) / 6)
 * </pre>
 *
 * It tunes itself. The size of the innovations sets the random walk, and their correlation from one
 * to the next sets the agility. Times are seconds from the end of the last change it was given.
 */
final class TrendFilter implements State.Part {
  private static final EnumDictionary<TrendModel> KINDS =
      new EnumDictionary<>(TrendModel.class, "IONOSPHERE", "RANGE_ERROR", "RANGE");

  /** The random walk of an orbit's jerk along the line of sight, in m²/s⁷. */
  private static final double ORBIT_JERK_NOISE = 5e-16;

  /** A range swings with the orbit, so its jerk changes by this times −acceleration; in 1/s². */
  private static final double ORBIT_SWING = 4e-8;

  // Shares of the rate's process noise that the higher terms get. A whole range bends the most.
  private static final double RANGE_ACCELERATION_SHARE = 0.3;
  private static final double RANGE_JERK_SHARE = 0.03;
  private static final double OTHER_ACCELERATION_SHARE = 0.003;

  // The agility goes from a memory of about 30 epochs to none, by up to a third in one epoch.
  private static final double LEAST_AGILITY = 1e-3;
  private static final double MOST_AGILITY = 3;
  private static final double AGILITY_GAIN = 0.08;
  private static final double LARGEST_SIGMA_PRODUCT = 4;

  private static final double LEAST_WALK_SHARE = 0.01; // Below it, a change hides the walk.
  private static final double LEAST_INFORMATION = 0.5; // What the first guess of the walk counts.
  private static final double MOST_WALK_VARIANCE = 1e6; // Wild data must not overflow a float.

  /** An innovation of more sigmas than this is a step, and moves the filter no further. */
  private static final double SURPRISE_SIGMAS = 6;

  /** A first rate's variance is widened to say nothing, but not past the precision of a double. */
  private static final double FIRST_RATE_WIDTH = 10;

  // Ages in changes: one for each term, a few to spare, and the memory of a range's walk.
  private static final int DETERMINED_AGE = 3;
  private static final int SETTLED_AGE = 5;
  private static final int MATURE_AGE = 30;

  // The error of a sound orbit, seen from the right place, stays below these.
  private static final double SMALL_METERS_PER_SECOND = 0.05;
  private static final double SMALL_METERS_PER_SECOND_SQUARED = 1e-4;

  private TrendModel kind;
  private int age;
  private double rate;
  private double acceleration;
  private double jerk;

  // The upper triangle of P.
  private double vv;
  private double va;
  private double vj;
  private double aa;
  private double aj;
  private double jj;

  /** The variance that the random walk gains in a second. */
  private float walkVariance;

  /** The process noise of the rate in one usual interval, relative to the random walk. */
  private float agility;

  private float lastSigmas;

  /** How many innovations, at full weight, the walk's variance rests on. */
  private float information;

  TrendFilter(TrendModel kind) {
    this.kind = kind;
    restart(kind);
  }

  void restart(TrendModel newKind) {
    kind = newKind;
    age = 0;
    rate = acceleration = jerk = va = vj = aj = 0;
    vv = kind.rate * kind.rate;
    aa = kind.acceleration * kind.acceleration;
    jj = kind.jerk * kind.jerk;
    walkVariance = (float) (kind.walk * kind.walk);
    agility = (float) kind.agility;
    lastSigmas = information = 0;
  }

  /** Forgets the rate, which has proved wrong, and keeps what is known of the noise. */
  void distrust() {
    float learnt = walkVariance;
    restart(kind == TrendModel.IONOSPHERE ? kind : TrendModel.RANGE);
    walkVariance = Math.max(walkVariance, learnt);
  }

  /** Trusts an orbit again once its error has turned out small and steady. */
  void trustIfSmall() {
    if (kind == TrendModel.RANGE
        && age >= 2 * SETTLED_AGE
        && Math.abs(rate) < SMALL_METERS_PER_SECOND
        && Math.abs(acceleration) < SMALL_METERS_PER_SECOND_SQUARED) {
      kind = TrendModel.RANGE_ERROR;
      jerk = vj = aj = jj = 0;
    }
  }

  /** Whether a whole range's polynomial still rests on hardly more changes than it has terms. */
  boolean isSettling() {
    return kind == TrendModel.RANGE && age < SETTLED_AGE;
  }

  /** Whether the size of its random walk is still more a guess than learnt. */
  boolean isYoung() {
    return age < 2 * SETTLED_AGE;
  }

  /** Takes a larger random walk than its own past has shown; in m² a second. */
  void roughen(double variance) {
    walkVariance = (float) clamp(variance, walkVariance, MOST_WALK_VARIANCE);
  }

  boolean isNew() {
    return age == 0;
  }

  /** Allows for a change of rate that the data have not shown yet. */
  void loosen(double metersPerSecond) {
    vv += metersPerSecond * metersPerSecond;
  }

  /** Whether a prediction means anything yet. */
  boolean predicts() {
    return age > 0 || kind != TrendModel.RANGE;
  }

  double changeMeters(double from, double to) {
    return (to - from)
        * (rate
            + acceleration * (to + from) * 0.5
            + jerk * (to * to + to * from + from * from) * (1.0 / 6));
  }

  /** The variance of the change over the next interval. */
  double variance(EpochInterval next) {
    return variance(0, next.seconds(), next.usualSeconds());
  }

  /** Of a change: span² H P Hᵀ + span · walk, for a filter that is fed at the usual interval. */
  double variance(double from, double to, double usual) {
    double span = to - from;
    double ha = (to + from) * 0.5;
    double hj = (to * to + to * from + from * from) * (1.0 / 6);
    double hph = vv + ha * (2 * va + ha * aa) + hj * (2 * (vj + ha * aj) + hj * jj);
    double reach = Math.max(to, -from);
    if (reach > EpochInterval.GAP_INTERVALS * usual) {
      // P holds the process noise of one interval only.
      hph += agility * walkVariance * (reach - usual) / (usual * usual);
    }
    return span * (span * hph + walkVariance);
  }

  /**
   * Takes in the change over the next interval and moves to its end.
   *
   * @param innovationMeters the measured change less the predicted one
   * @param noise the variance of that measurement
   */
  void update(double innovationMeters, double noise, EpochInterval next) {
    double seconds = next.seconds();
    double perVariance = 1 / (variance(next) + noise);
    double sigmas = innovationMeters * Math.sqrt(perVariance);
    boolean surprise = Math.abs(sigmas) > SURPRISE_SIGMAS;
    double clipped = surprise ? Math.copySign(SURPRISE_SIGMAS, sigmas) : sigmas;
    boolean unproven = age < DETERMINED_AGE || Math.abs(lastSigmas) >= SURPRISE_SIGMAS;
    if (!predicts()) {
      begin(innovationMeters, noise, seconds);
    } else if (surprise && unproven && kind != TrendModel.IONOSPHERE) {
      double changeMeters = changeMeters(0, seconds) + innovationMeters;
      tune(clipped, 1);
      distrust();
      begin(changeMeters, noise, seconds);
    } else {
      correct(surprise ? innovationMeters * clipped / sigmas : innovationMeters, noise, seconds);
      tune(clipped, walkVariance * seconds * perVariance);
    }
    age = Math.min(age + 1, MATURE_AGE);
    skip(next);
  }

  /** Learns the size of an innovation whose interval has been skipped already. */
  void noteSize(double squaredSigmas) {
    learnWalk(Math.min(squaredSigmas, SURPRISE_SIGMAS * SURPRISE_SIGMAS), 1);
  }

  /**
   * Moves on by t seconds without an observation: the filter's time update.
   *
   * <pre>
   *                                     | 1  t  t²/2 |
   * x ← F x     P ← F P Fᵀ + Q      F = | 0  1  t    |      Q is diagonal
   *                                     | 0  0  1    |
   * </pre>
   */
  void skip(EpochInterval next) {
    if (!predicts()) {
      return; // There is no past to move on from, and begin() relies on a diagonal P.
    }
    double t = next.seconds();
    double halfT2 = 0.5 * t * t;
    rate += t * acceleration + halfT2 * jerk;
    acceleration += t * jerk;

    double fpVa = va + t * aa + halfT2 * aj; // Two elements of the first row of F P.
    double fpVj = vj + t * aj + halfT2 * jj;
    vv += t * va + halfT2 * vj + t * fpVa + halfT2 * fpVj;
    va = fpVa + t * fpVj;
    vj = fpVj;
    aa += t * (2 * aj + t * jj);
    aj += t * jj;

    // Each term's process noise is that of the term before, times agility / usual interval².
    double perTerm = agility / (next.usualSeconds() * next.usualSeconds());
    double rateNoise = walkVariance * perTerm * t;
    vv += rateNoise;
    if (kind == TrendModel.RANGE) {
      jerk -= ORBIT_SWING * t * acceleration;
      aa += rateNoise * perTerm * RANGE_ACCELERATION_SHARE;
      jj += rateNoise * perTerm * perTerm * RANGE_JERK_SHARE + ORBIT_JERK_NOISE * t;
    } else {
      aa += rateNoise * perTerm * OTHER_ACCELERATION_SHARE;
    }
  }

  /** Whether the polynomial has left all that an orbit can do; see {@link #subtract}. */
  boolean isAdrift() {
    return age == MATURE_AGE
        && (Math.abs(jerk) > TrendModel.RANGE.jerk
            || Math.abs(acceleration) > TrendModel.RANGE.acceleration
            || Math.abs(rate) > TrendModel.RANGE.rate);
  }

  /** Takes another's polynomial out of this one. Without orbits only their differences matter. */
  void subtract(TrendFilter other) {
    if (predicts()) {
      rate -= other.rate;
      acceleration -= other.acceleration;
      jerk -= other.jerk;
    }
  }

  private void begin(double changeMeters, double noise, double seconds) {
    rate = changeMeters / seconds;
    vv = FIRST_RATE_WIDTH * (1 + aa * seconds * seconds);
    correct(0, noise, seconds);
  }

  /**
   * The filter's measurement update. R is the variance that walk and noise give the mean rate.
   *
   * <pre>
   * S = H P Hᵀ + R     x ← x + P Hᵀ innovation / (t S)     P ← P − P Hᵀ H P / S
   * </pre>
   */
  private void correct(double innovationMeters, double noise, double t) {
    double ha = 0.5 * t;
    double hj = t * t * (1.0 / 6);
    double phV = vv + ha * va + hj * vj;
    double phA = va + ha * aa + hj * aj;
    double phJ = vj + ha * aj + hj * jj;
    double perT = 1 / t;
    double r = (walkVariance + noise * perT) * perT;
    double perS = 1 / (phV + ha * phA + hj * phJ + r);
    double weightedInnovation = innovationMeters * perT * perS;
    rate += phV * weightedInnovation;
    acceleration += phA * weightedInnovation;
    jerk += phJ * weightedInnovation;
    vv -= phV * phV * perS;
    va -= phV * phA * perS;
    vj -= phV * phJ * perS;
    aa -= phA * phA * perS;
    aj -= phA * phJ * perS;
    jj -= phJ * phJ * perS;
  }

  /** Innovations that keep their sign show that the filter lags; others, that it follows noise. */
  private void tune(double sigmas, double walkShare) {
    if (walkShare > LEAST_WALK_SHARE) {
      learnWalk(sigmas * sigmas, walkShare);
      double product = sigmas * lastSigmas;
      double factor = 1 + AGILITY_GAIN * clamp(Math.abs(product), 0, LARGEST_SIGMA_PRODUCT);
      double next = product > 0 ? agility * factor : agility / factor;
      agility = (float) clamp(next, LEAST_AGILITY, MOST_AGILITY);
    }
    lastSigmas = (float) sigmas;
  }

  /** One step of recursive maximum likelihood, for innovations that follow Student's t. */
  private void learnWalk(double squaredSigmas, double walkShare) {
    information += (float) (walkShare * walkShare - information * kind.forgetting);
    double score = (kind.freedom + 2) * squaredSigmas / (kind.freedom + squaredSigmas) - 1;
    double next = walkVariance * (1 + walkShare * score / (information + LEAST_INFORMATION));
    walkVariance = (float) clamp(next, kind.leastWalk * kind.leastWalk, MOST_WALK_VARIANCE);
  }

  /** NaN gives the upper limit, so that wild data cannot stay in what is learnt. */
  static double clamp(double value, double least, double most) {
    if (value < least) {
      return least;
    }
    return value < most ? value : most;
  }

  @Override
  public void transfer(State state) {
    kind = KINDS.transfer(state, kind);
    age = state.of(age);
    rate = state.of(rate);
    acceleration = state.of(acceleration);
    vv = state.of(vv);
    va = state.of(va);
    aa = state.of(aa);
    if (kind == TrendModel.RANGE) {
      jerk = state.of(jerk);
      vj = state.of(vj);
      aj = state.of(aj);
      jj = state.of(jj);
    } else {
      jerk = vj = aj = jj = 0;
    }
    walkVariance = state.of(walkVariance);
    agility = state.of(agility);
    lastSigmas = state.of(lastSigmas);
    information = state.of(information);
  }
}
