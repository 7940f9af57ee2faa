package io.epochwatch.qc.slip;

import io.epochwatch.qc.state.State;

/**
 * Predicts the change of a smooth length from its own past: a Kalman filter of rate, acceleration
 * and jerk, whose observations are changes with a random walk on top.
 *
 * <p>It tunes itself. The size of the innovations sets the random walk, and their correlation from
 * one to the next sets how fast the filter forgets. Times are seconds from the end of the last
 * change that it was given.
 */
final class Trend implements State.Part {

  private static final TrendKind[] KINDS = TrendKind.values();

  /** The random walk of an orbit's jerk along the line of sight, in m²/s⁷. */
  private static final double ORBIT_JERK_NOISE = 5e-16;

  /** A range swings with the orbit, so its jerk changes by this times −acceleration; in 1/s². */
  private static final double ORBIT_SWING = 4e-8;

  private static final double LEAST_AGILITY = 1e-3;
  private static final double MOST_AGILITY = 3;
  private static final double AGILITY_GAIN = 0.08;

  private static final double LEAST_INFORMATION = 0.5;

  /** An innovation of more sigmas than this is a step, and moves the filter no further. */
  private static final double SURPRISE_SIGMAS = 6;

  private static final int SETTLED_AGE = 5;
  private static final int MATURE_AGE = 30;

  /** The error of a sound orbit, seen from the right place, stays below these. */
  private static final double SMALL_METERS_PER_SECOND = 0.05;

  private static final double SMALL_METERS_PER_SECOND_SQUARED = 1e-4;

  private TrendKind kind;
  private int age;
  private double rate;
  private double acceleration;
  private double jerk;

  // The covariance of rate (v), acceleration (a) and jerk (j).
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

  Trend(TrendKind kind) {
    this.kind = kind;
    restart(kind);
  }

  void restart(TrendKind newKind) {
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
    restart(kind == TrendKind.IONOSPHERE ? kind : TrendKind.RANGE);
    walkVariance = Math.max(walkVariance, learnt);
  }

  /** Trusts an orbit again once its error has turned out small and steady. */
  void trustIfSmall() {
    if (kind == TrendKind.RANGE
        && age >= 2 * SETTLED_AGE
        && Math.abs(rate) < SMALL_METERS_PER_SECOND
        && Math.abs(acceleration) < SMALL_METERS_PER_SECOND_SQUARED) {
      kind = TrendKind.RANGE_ERROR;
      jerk = vj = aj = jj = 0;
    }
  }

  /** Whether a whole range's polynomial still rests on hardly more changes than it has terms. */
  boolean isSettling() {
    return kind == TrendKind.RANGE && age < SETTLED_AGE;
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
    return age > 0 || kind != TrendKind.RANGE;
  }

  double changeMeters(double from, double to) {
    return (to - from)
        * (rate
            + acceleration * (to + from) * 0.5
            + jerk * (to * to + to * from + from * from) * (1.0 / 6));
  }

  /** The variance of {@link #changeMeters}, for a filter that is fed every {@code interval}. */
  double variance(double from, double to, double interval) {
    double span = to - from;
    double ha = (to + from) * 0.5;
    double hj = (to * to + to * from + from * from) * (1.0 / 6);
    double ofRate = vv + ha * (2 * va + ha * aa) + hj * (2 * (vj + ha * aj) + hj * jj);
    double reach = Math.max(to, -from);
    if (reach > 1.5 * interval) {
      // The covariance holds the process noise of one interval only.
      ofRate += agility * walkVariance * (reach - interval) / (interval * interval);
    }
    return span * (span * ofRate + walkVariance);
  }

  /**
   * Takes in the change over the next seconds and moves to their end.
   *
   * @param innovationMeters the measured change less the predicted one
   * @param noise the variance of that measurement
   */
  void update(double innovationMeters, double noise, double seconds, double interval) {
    double perVariance = 1 / (variance(0, seconds, interval) + noise);
    double sigmas = innovationMeters * Math.sqrt(perVariance);
    boolean surprise = Math.abs(sigmas) > SURPRISE_SIGMAS;
    double clipped = surprise ? Math.copySign(SURPRISE_SIGMAS, sigmas) : sigmas;
    if (!predicts()) {
      begin(innovationMeters, noise, seconds);
    } else if (surprise
        && kind != TrendKind.IONOSPHERE
        && (age < 3 || Math.abs(lastSigmas) >= SURPRISE_SIGMAS)) {
      double changeMeters = changeMeters(0, seconds) + innovationMeters;
      tune(clipped, 1);
      distrust();
      begin(changeMeters, noise, seconds);
    } else {
      correct(surprise ? innovationMeters * clipped / sigmas : innovationMeters, noise, seconds);
      tune(clipped, walkVariance * seconds * perVariance);
    }
    age += age < MATURE_AGE ? 1 : 0;
    skip(seconds, interval);
  }

  /** Learns the size of an innovation whose interval has been skipped already. */
  void noteSize(double squaredSigmas) {
    learnWalk(Math.min(squaredSigmas, SURPRISE_SIGMAS * SURPRISE_SIGMAS), 1);
  }

  /** Moves on in time without an observation. */
  void skip(double seconds, double interval) {
    if (!predicts()) {
      // There is no past to move on from, and begin() relies on an uncorrelated covariance.
      return;
    }
    double t = seconds;
    double h = 0.5 * t * t;
    rate += t * acceleration + h * jerk;
    acceleration += t * jerk;
    double newVj = vj + t * aj + h * jj;
    double partVa = va + t * aa + h * aj;
    vv += t * va + h * vj + t * partVa + h * newVj;
    va = partVa + t * newVj;
    vj = newVj;
    aa += t * (2 * aj + t * jj);
    aj += t * jj;
    double perSquare = agility / (interval * interval);
    double rateNoise = walkVariance * perSquare * t;
    vv += rateNoise;
    if (kind == TrendKind.RANGE) {
      jerk -= ORBIT_SWING * t * acceleration;
      aa += rateNoise * perSquare * 0.3;
      jj += rateNoise * perSquare * perSquare * 0.03 + ORBIT_JERK_NOISE * t;
    } else {
      aa += rateNoise * perSquare * 0.003;
    }
  }

  /** Whether the polynomial has left all that an orbit can do; see {@link #subtract}. */
  boolean isAdrift() {
    return age == MATURE_AGE
        && (Math.abs(jerk) > TrendKind.RANGE.jerk
            || Math.abs(acceleration) > TrendKind.RANGE.acceleration
            || Math.abs(rate) > TrendKind.RANGE.rate);
  }

  /** Takes another's polynomial out of this one. Without orbits only their differences matter. */
  void subtract(Trend other) {
    if (predicts()) {
      rate -= other.rate;
      acceleration -= other.acceleration;
      jerk -= other.jerk;
    }
  }

  private void begin(double changeMeters, double noise, double seconds) {
    rate = changeMeters / seconds;
    // Wide enough to say nothing, and narrow enough for the precision of a double.
    vv = 10 * (1 + aa * seconds * seconds);
    correct(0, noise, seconds);
  }

  private void correct(double innovationMeters, double noise, double seconds) {
    double ha = 0.5 * seconds;
    double hj = seconds * seconds * (1.0 / 6);
    double pv = vv + ha * va + hj * vj;
    double pa = va + ha * aa + hj * aj;
    double pj = vj + ha * aj + hj * jj;
    double perSecond = 1 / seconds;
    double weight = 1 / (pv + ha * pa + hj * pj + (walkVariance + noise * perSecond) * perSecond);
    double pull = innovationMeters * perSecond * weight;
    rate += pv * pull;
    acceleration += pa * pull;
    jerk += pj * pull;
    vv -= pv * pv * weight;
    va -= pv * pa * weight;
    vj -= pv * pj * weight;
    aa -= pa * pa * weight;
    aj -= pa * pj * weight;
    jj -= pj * pj * weight;
  }

  /** {@code share} is the walk's part of the innovation's variance. */
  private void tune(double sigmas, double share) {
    if (share > 0.01) {
      learnWalk(sigmas * sigmas, share);
      double product = sigmas * lastSigmas;
      double size = Math.abs(product);
      double factor = 1 + AGILITY_GAIN * (size < 4 ? size : 4);
      double next = product > 0 ? agility * factor : agility / factor;
      agility =
          (float)
              (next < LEAST_AGILITY ? LEAST_AGILITY : next > MOST_AGILITY ? MOST_AGILITY : next);
    }
    lastSigmas = (float) sigmas;
  }

  /** One step of recursive maximum likelihood, for innovations that follow Student's t. */
  private void learnWalk(double squaredSigmas, double share) {

    information += (float) (share * share - information * kind.forgetting);
    double surprise = (kind.freedom + 2) * squaredSigmas / (kind.freedom + squaredSigmas) - 1;
    double next = walkVariance * (1 + share * surprise / (information + LEAST_INFORMATION));
    double least = kind.leastWalk * kind.leastWalk;
    walkVariance = (float) (next < least ? least : next < 1e6 ? next : 1e6);
  }

  @Override
  public void transfer(State state) {
    kind = KINDS[state.of(kind.ordinal())];
    age = state.of(age);
    rate = state.of(rate);
    acceleration = state.of(acceleration);
    vv = state.of(vv);
    va = state.of(va);
    aa = state.of(aa);
    if (kind == TrendKind.RANGE) {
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
