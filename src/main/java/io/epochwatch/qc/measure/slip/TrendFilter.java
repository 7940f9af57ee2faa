package io.epochwatch.qc.measure.slip;

import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;

/**
 * An adaptive Kalman filter that predicts the next change of a smoothly varying length: a range, an
 * ionospheric delay or the receiver's clock. The slip detector compares phase changes with these
 * predictions. The state x holds the rate v, the acceleration a and the jerk j, with covariance P.
 * The measurement is the mean rate between two times:
 *
 * <pre>
 * change(from, to) / (to − from) = H x + random walk
 * H = (1, (to + from) / 2, (to² + to from + from²) / 6)
 * </pre>
 *
 * Times are in seconds from the end of the last change. The filter estimates its own noise: the
 * variance of the random walk from the size of the innovations, and the process noise from the
 * correlation of consecutive innovations.
 */
final class TrendFilter implements State.Part {
  private static final EnumDictionary<TrendModel> KINDS =
      new EnumDictionary<>(TrendModel.class, "IONOSPHERE", "RANGE_ERROR", "RANGE");

  /** The random walk of an orbit's jerk along the line of sight, in m²/s⁷. */
  private static final double ORBIT_JERK_NOISE = 5e-16;

  /** A range oscillates with the orbit, so d(jerk)/dt = −ω² · acceleration. This is ω², in 1/s². */
  private static final double ORBIT_OMEGA_SQUARED = 4e-8;

  // The process noise of acceleration and jerk, as shares of the rate's. A full range curves more
  // than a range error or an ionospheric delay, so it gets larger shares.
  private static final double RANGE_ACCELERATION_SHARE = 0.3;
  private static final double RANGE_JERK_SHARE = 0.03;
  private static final double OTHER_ACCELERATION_SHARE = 0.003;

  // The process noise ratio ranges from a memory of about 30 epochs to no memory. It changes by at
  // most a third per epoch (gain times largest product).
  private static final double LEAST_PROCESS_NOISE_RATIO = 1e-3;
  private static final double MOST_PROCESS_NOISE_RATIO = 3;
  private static final double PROCESS_NOISE_GAIN = 0.08;
  private static final double LARGEST_SIGMA_PRODUCT = 4;

  /** An innovation says nothing about the random walk if that has less of its variance. */
  private static final double LEAST_WALK_SHARE = 0.01;

  private static final double LEAST_INFORMATION = 0.5; // The weight of the initial variance.
  private static final double MOST_WALK_VARIANCE = 1e6; // Wild data must not overflow a float.

  /** Innovations are clipped to this many standard deviations, since a larger one is a jump. */
  private static final double CLIP_SIGMAS = 6;

  /**
   * Makes the first rate's variance uninformative, yet small enough for the precision of a double.
   */
  private static final double FIRST_RATE_WIDTH = 10;

  // Ages count measurement updates. Three determine the state, five leave some redundancy, and 30
  // are the memory of a range's noise estimate.
  private static final int DETERMINED_AGE = 3;
  private static final int SETTLED_AGE = 5;
  private static final int MATURE_AGE = 30;

  // With a good ephemeris and receiver position, the range error's derivatives stay below these.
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
  private float processNoiseRatio;

  /** The previous innovation, in standard deviations. */
  private float lastSigmas;

  /** The effective number of innovations behind the estimate of the random walk's variance. */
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
    processNoiseRatio = (float) kind.processNoiseRatio;
    lastSigmas = information = 0;
  }

  /** Resets the state after a wrong prediction, but keeps the estimated noise. */
  void resetState() {
    float learnt = walkVariance;
    restart(kind == TrendModel.IONOSPHERE ? kind : TrendModel.RANGE);
    walkVariance = Math.max(walkVariance, learnt);
  }

  /** Returns to the tighter model for range errors, once the error is small and steady again. */
  void tightenIfSmall() {
    if (kind == TrendModel.RANGE
        && age >= 2 * SETTLED_AGE
        && Math.abs(rate) < SMALL_METERS_PER_SECOND
        && Math.abs(acceleration) < SMALL_METERS_PER_SECOND_SQUARED) {
      kind = TrendModel.RANGE_ERROR;
      jerk = vj = aj = jj = 0;
    }
  }

  /** Whether this filter of a full range has had hardly more updates than it has unknowns. */
  boolean isSettling() {
    return kind == TrendModel.RANGE && age < SETTLED_AGE;
  }

  /** Whether the filter has had too few updates to have estimated its noise. */
  boolean isWarmingUp() {
    return age < 2 * SETTLED_AGE;
  }

  /** Raises the random walk's variance to at least the given value, in m²/s. */
  void raiseWalkVariance(double variance) {
    walkVariance = (float) clamp(variance, walkVariance, MOST_WALK_VARIANCE);
  }

  boolean isNew() {
    return age == 0;
  }

  /** Adds the square of a possible change of rate to the rate's variance. */
  void inflateRateVariance(double metersPerSecond) {
    vv += metersPerSecond * metersPerSecond;
  }

  /** Whether the filter can predict. A filter of a full range first needs one measurement. */
  boolean canPredict() {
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

  /**
   * The variance of the predicted change between two times: span² H P Hᵀ + span · walkVariance.
   *
   * @param usual the normal interval between updates, in seconds
   */
  double variance(double from, double to, double usual) {
    double span = to - from;
    double ha = (to + from) * 0.5;
    double hj = (to * to + to * from + from * from) * (1.0 / 6);
    double hph = vv + ha * (2 * va + ha * aa) + hj * (2 * (vj + ha * aj) + hj * jj);
    double reach = Math.max(to, -from);
    if (reach > EpochInterval.GAP_INTERVALS * usual) {
      // P holds the process noise of one interval only.
      hph += processNoiseRatio * walkVariance * (reach - usual) / (usual * usual);
    }
    return span * (span * hph + walkVariance);
  }

  /**
   * Makes the measurement update for the next interval, and then the time update to its end.
   *
   * @param innovationMeters the measured change minus the predicted one
   * @param noise the variance of that measurement
   */
  void update(double innovationMeters, double noise, EpochInterval next) {
    double seconds = next.seconds();
    double perVariance = 1 / (variance(next) + noise);
    double sigmas = innovationMeters * Math.sqrt(perVariance);
    boolean isJump = Math.abs(sigmas) > CLIP_SIGMAS;
    double clipped = isJump ? Math.copySign(CLIP_SIGMAS, sigmas) : sigmas;
    boolean unproven = age < DETERMINED_AGE || Math.abs(lastSigmas) >= CLIP_SIGMAS;
    if (!canPredict()) {
      initialise(innovationMeters, noise, seconds);
    } else if (isJump && unproven && kind != TrendModel.IONOSPHERE) {
      double changeMeters = changeMeters(0, seconds) + innovationMeters;
      adaptNoise(clipped, 1);
      resetState();
      initialise(changeMeters, noise, seconds);
    } else {
      measurementUpdate(
          isJump ? innovationMeters * clipped / sigmas : innovationMeters, noise, seconds);
      adaptNoise(clipped, walkVariance * seconds * perVariance);
    }
    age = Math.min(age + 1, MATURE_AGE);
    timeUpdate(next);
  }

  /** Updates the noise estimate from an innovation that was not used for a measurement update. */
  void learnNoise(double squaredSigmas) {
    learnWalk(Math.min(squaredSigmas, CLIP_SIGMAS * CLIP_SIGMAS), 1);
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
  void timeUpdate(EpochInterval next) {
    if (!canPredict()) {
      return; // The state is still empty, and initialise() relies on a diagonal P.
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

    // Each derivative's process noise is that of the one below, times ratio / usual interval².
    double perTerm = processNoiseRatio / (next.usualSeconds() * next.usualSeconds());
    double rateNoise = walkVariance * perTerm * t;
    vv += rateNoise;
    if (kind == TrendModel.RANGE) {
      jerk -= ORBIT_OMEGA_SQUARED * t * acceleration;
      aa += rateNoise * perTerm * RANGE_ACCELERATION_SHARE;
      jj += rateNoise * perTerm * perTerm * RANGE_JERK_SHARE + ORBIT_JERK_NOISE * t;
    } else {
      aa += rateNoise * perTerm * OTHER_ACCELERATION_SHARE;
    }
  }

  /** Whether the rate, acceleration or jerk is larger than any orbit can produce. */
  boolean exceedsOrbitDynamics() {
    return age == MATURE_AGE
        && (Math.abs(jerk) > TrendModel.RANGE.jerk
            || Math.abs(acceleration) > TrendModel.RANGE.acceleration
            || Math.abs(rate) > TrendModel.RANGE.rate);
  }

  /**
   * Subtracts another filter's state. Without orbits, only differences between satellites matter.
   */
  void subtract(TrendFilter other) {
    if (canPredict()) {
      rate -= other.rate;
      acceleration -= other.acceleration;
      jerk -= other.jerk;
    }
  }

  private void initialise(double changeMeters, double noise, double seconds) {
    rate = changeMeters / seconds;
    vv = FIRST_RATE_WIDTH * (1 + aa * seconds * seconds);
    measurementUpdate(0, noise, seconds);
  }

  /**
   * The filter's measurement update. R is the variance that walk and noise give the mean rate.
   *
   * <pre>
   * S = H P Hᵀ + R     x ← x + P Hᵀ innovation / (t S)     P ← P − P Hᵀ H P / S
   * </pre>
   */
  private void measurementUpdate(double innovationMeters, double noise, double t) {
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

  /**
   * Adapts the process noise. Consecutive innovations of the same sign show that the filter lags,
   * so the noise is raised. Alternating signs show that it follows noise, so it is lowered.
   */
  private void adaptNoise(double sigmas, double walkShare) {
    if (walkShare > LEAST_WALK_SHARE) {
      learnWalk(sigmas * sigmas, walkShare);
      double product = sigmas * lastSigmas;
      double factor = 1 + PROCESS_NOISE_GAIN * clamp(Math.abs(product), 0, LARGEST_SIGMA_PRODUCT);
      double next = product > 0 ? processNoiseRatio * factor : processNoiseRatio / factor;
      processNoiseRatio = (float) clamp(next, LEAST_PROCESS_NOISE_RATIO, MOST_PROCESS_NOISE_RATIO);
    }
    lastSigmas = (float) sigmas;
  }

  /**
   * Updates the random walk's variance by recursive maximum likelihood, for Student's t
   * innovations.
   */
  private void learnWalk(double squaredSigmas, double walkShare) {
    information += (float) (walkShare * walkShare - information * kind.forgetting);
    double score =
        (kind.degreesOfFreedom + 2) * squaredSigmas / (kind.degreesOfFreedom + squaredSigmas) - 1;
    double next = walkVariance * (1 + walkShare * score / (information + LEAST_INFORMATION));
    walkVariance = (float) clamp(next, kind.leastWalk * kind.leastWalk, MOST_WALK_VARIANCE);
  }

  /**
   * Limits a value to a range. NaN gives the upper limit, so that it cannot enter the filter's
   * state.
   */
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
    processNoiseRatio = state.of(processNoiseRatio);
    lastSigmas = state.of(lastSigmas);
    information = state.of(information);
  }
}
