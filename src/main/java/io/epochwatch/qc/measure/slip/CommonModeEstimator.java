package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.state.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the part of the phase change between two epochs that is common to all satellites: the
 * change of the receiver's clock and, if it moved, the antenna's displacement. {@link SlipDetector}
 * has it removed from every satellite before it tests for slips.
 *
 * <p>Each satellite whose signals agree with each other gives its own estimate of the clock change,
 * called a vote. The result is the densest cluster of votes ({@link RobustMean#mode}), so it
 * survives slips on half of the satellites. If few votes agree, the cluster is checked against the
 * clock's own trend, and the estimate gets a larger variance if that does not confirm it.
 */
final class CommonModeEstimator implements State.Part {

  /** A variance so large that it puts no constraint on the range error. */
  static final double UNKNOWN_VARIANCE = 1e6;

  private static final int FEWEST_VOTES = 3; // The fewest that can reject an outlier.

  /** A vote with a larger variance (σ = 0.5 m) agrees with any clock, so it is only a fallback. */
  private static final double IMPRECISE_VARIANCE = 0.25;

  /** A range must be predicted this well (σ = 1.5 cm) to show whether a jump is whole cycles. */
  private static final double PRECISE_RANGE_VARIANCE = 0.015 * 0.015;

  /** A clock whose trend is this steady (σ = 3 cm) reveals an estimate that is one cycle off. */
  private static final double STEADY_CLOCK_VARIANCE = 0.03 * 0.03;

  // With the right clock, at least WHOLE_SHARE of the precisely predicted satellites are this close
  // to whole cycles. With a wrong clock, few are.
  private static final double WHOLE_WITHIN_CYCLES = 0.1;
  private static final double WHOLE_SHARE = 0.8;

  private static final double INCONSISTENT_CHI_SQUARE = 30; // The χ² of signals that disagree.
  private static final double CODE_CLOCK_VARIANCE = 1; // Codes give the clock to a metre.

  // A movement is accepted if it lowers the votes' truncated χ² by the first amount (the second if
  // the antenna was already moving), and to less than the given share of its value at rest.
  private static final double COST_OF_STARTING = 28;
  private static final double COST_OF_GOING_ON = 12;
  private static final double COST_SHARE_LEFT = 0.6;

  // A vote agrees with the clock if it is within 2σ, as 95% of good votes are (3σ for imprecise
  // votes). If the share of agreeing votes is below CONTESTED_SHARE, the clock's trend must confirm
  // the estimate. Below SCATTERED_SHARE, the other votes must also be off by whole cycles. Below
  // HOPELESS_SHARE, only a very steady clock can confirm it.
  private static final double AGREEING_SIGMAS = 2;
  private static final double IMPRECISE_AGREEING_SIGMAS = 3;
  private static final double CONTESTED_SHARE = 0.6;
  private static final double SCATTERED_SHARE = 0.4;
  private static final double HOPELESS_SHARE = 0.3;

  // The votes are split into two clusters if at least the first share of them are outliers, and the
  // second-best cluster has less than the second share of outliers in addition.
  private static final double SPLIT_OUTLIER_SHARE = 0.3;
  private static final double RIVAL_OUTLIER_SHARE = 0.2;

  private static final double OFF_TREND_CHI_SQUARE = 16; // Four sigmas from the clock's trend.

  /**
   * The range filters are restarted after this many epochs without a clock estimate, since new
   * filters would have produced one by then.
   */
  private static final int LOST_EPOCHS = 7;

  /** The votes of one epoch. They are working memory, which the stations of a thread share. */
  private static final class Votes {
    static final ThreadLocal<Votes> OF_THREAD = ThreadLocal.withInitial(Votes::new);

    final RobustMean phases = new RobustMean();
    final RobustMean imprecise = new RobustMean();
    final RobustMean codes = new RobustMean();
    final RobustMean divergences = new RobustMean();
  }

  private final TrendFilter clock = new TrendFilter(TrendModel.RANGE);
  private final AntennaMotion antenna = new AntennaMotion();

  private final StepEquations step = new StepEquations();
  private final StepAdjustment fit = new StepAdjustment();
  private Votes votes = Votes.OF_THREAD.get();

  private int epochsWithoutClock;

  private double clockMeters;
  private double clockVariance;

  /**
   * Removes a millisecond reset of the receiver's clock from all tracks. In some receivers a reset
   * also shifts the instant of measurement, which changes each range by its rate times the shift.
   * Each possible shift is tried, and the one under which the votes agree best is kept.
   *
   * @return the shift of the instant of measurement against the time tags, in milliseconds
   */
  int removeReset(ClockStep reset, List<SatelliteTrack> tracks) {
    for (SatelliteTrack track : tracks) {
      // The modelled range is computed for a transmission time that comes from the code, which
      // jumped.
      double modelled = track.model.isUsed() ? rangeMeters(track, reset.codeMilliseconds()) : 0;
      track.addReceiver(
          reset.phaseMilliseconds() * LIGHT_MILLISECOND + modelled,
          reset.codeMilliseconds() * LIGHT_MILLISECOND + modelled,
          0);
    }
    int size = reset.milliseconds();
    boolean tagOnly = reset.codeMilliseconds() == 0 && reset.phaseMilliseconds() == 0;
    int best = 0;
    double bestCost = Double.POSITIVE_INFINITY;
    // The usual shift for this kind of reset is tried first. Another must fit better by at least
    // the cost of one outlier.
    for (int shift : tagOnly ? new int[] {0, -size, size} : new int[] {-size, 0, size}) {
      shiftInstant(tracks, shift);
      collect(tracks);
      double cost = votes.phases.cost(votes.phases.mode());
      shiftInstant(tracks, -shift);
      if (cost + RobustMean.OUTLIER < bestCost) {
        best = shift;
        bestCost = cost;
      }
    }
    shiftInstant(tracks, best);
    return best;
  }

  /** Estimates this epoch's clock change and movement, and adds them to every track. */
  void remove(List<SatelliteTrack> tracks, Sky sky, EpochInterval spacing) {
    collect(tracks);
    Vector3 before = antenna.lastMovement();
    MotionFit moved = null;
    if (votes.phases.count >= FEWEST_VOTES) {
      clockMeters = votes.phases.mode();
      clockVariance = votes.phases.varianceNear(clockMeters);
      double cost = votes.phases.cost(clockMeters);
      moved = findMotion(sky, cost);
      if (moved != null) {
        clockMeters = moved.clockMeters();
        antenna.moved(moved.movement());
      } else if (confirmClock(tracks, cost, spacing)) {
        antenna.stoodStill();
      }
    } else {
      estimateRoughly(tracks);
    }

    updateClockTrend(spacing);
    epochsWithoutClock = hasClock() ? 0 : epochsWithoutClock + 1;
    if (spacing.spansGap() && !hasClock()) {
      // No common clock fits the phases after a gap, so the receiver has restarted its tracking.
      tracks.forEach(SatelliteTrack::endArc);
    }
    double divergenceMeters = divergenceMeters();
    // Without an orbit a satellite's range filter absorbs a steady movement, so only the change of
    // the movement adds to its variance.
    Vector3 innovation = antenna.lastMovement().minus(before);
    double unseenVariance = clockVariance + innovation.dot(innovation);
    for (SatelliteTrack track : tracks) {
      if (moved != null && track.slot >= 0 && sky.hasOrbit(track.slot)) {
        Vector3 direction = sky.lineOfSight(track.slot);
        double meters = moved.changeMeters(direction);
        track.addReceiver(meters, meters + divergenceMeters, moved.changeVariance(direction));
      } else {
        double missed = moved != null && track.slot < 0 ? UNKNOWN_VARIANCE : 0;
        track.addReceiver(clockMeters, clockMeters + divergenceMeters, unseenVariance + missed);
      }
    }
  }

  /**
   * Restarts all range filters together if there has been no clock estimate for several epochs.
   * Without orbits, the clock and the filters are each estimated from the other.
   */
  void restartIfLost(List<SatelliteTrack> tracks) {
    if (epochsWithoutClock >= LOST_EPOCHS) {
      epochsWithoutClock = 0;
      tracks.forEach(SatelliteTrack::restartRange);
    }
  }

  /** The antenna's displacement in the last epoch, in ECEF metres; zero if it stood still. */
  Vector3 movement() {
    return antenna.lastMovement();
  }

  void restartClock() {
    clock.restart(TrendModel.RANGE);
  }

  private boolean hasClock() {
    return clockVariance < IMPRECISE_VARIANCE;
  }

  private void shiftInstant(List<SatelliteTrack> tracks, int milliseconds) {
    for (SatelliteTrack track : tracks) {
      double meters = rangeMeters(track, milliseconds);
      track.addReceiver(meters, meters, 0);
    }
  }

  private double rangeMeters(SatelliteTrack track, int milliseconds) {
    double drift = track.hasRate() ? clock.changeMeters(0, 1) : 0;
    return (track.rateMetersPerSecond() - drift) * milliseconds * 1e-3;
  }

  private void collect(List<SatelliteTrack> tracks) {
    votes = Votes.OF_THREAD.get();
    votes.phases.count = votes.imprecise.count = votes.codes.count = votes.divergences.count = 0;
    for (SatelliteTrack track : tracks) {
      if (loadVoter(track)) {
        vote(track.slot);
      }
    }
  }

  /**
   * Loads the track's equations into {@link #step}, and returns whether it can vote on the clock.
   */
  private boolean loadVoter(SatelliteTrack track) {
    if (track.slot < 0 || track.returned || !track.range.canPredict()) {
      return false;
    }
    track.load(step);
    return step.count > 0 && track.receiverVariance() < UNKNOWN_VARIANCE;
  }

  private void vote(int slot) {
    fit.observe(step);
    fit.solve(1, 0, 1 / step.ionosphereVariance);
    if (!Double.isNaN(step.codeMeters)) {
      votes.codes.add(slot, step.codeMeters, step.codeVariance + step.rangeVariance);
    }
    if (fit.chiSquare < INCONSISTENT_CHI_SQUARE) {
      double variance = step.rangeVariance + fit.rangeVariance;
      boolean doubtful = variance > IMPRECISE_VARIANCE || step.has(LockStatus.FLAGGED);
      (doubtful ? votes.imprecise : votes.phases).add(slot, fit.rangeMeters, variance);
      if (!Double.isNaN(step.codeMeters)) {
        votes.divergences.add(slot, fit.codeResidualMeters(step), step.codeVariance);
      }
    }
  }

  /** Whether the densest cluster of votes can be trusted. If not, the clock's variance grows. */
  private boolean confirmClock(List<SatelliteTrack> tracks, double cost, EpochInterval spacing) {
    int agreeing = votes.phases.within(AGREEING_SIGMAS, clockMeters);
    boolean contested = agreeing < CONTESTED_SHARE * votes.phases.count;
    boolean scattered =
        agreeing < SCATTERED_SHARE * votes.phases.count && !leavesWholeCycles(tracks);
    if (!scattered && staysSplit(cost, spacing)) {
      return false;
    }
    boolean doubtful = scattered || (contested && !isConfirmedByTrend(spacing));
    clockVariance += doubtful ? votes.phases.scatterVariance(clockMeters) : 0;
    return !doubtful;
  }

  private @Nullable MotionFit findMotion(Sky sky, double costAtRest) {
    double needed = antenna.isMoving() ? COST_OF_GOING_ON : COST_OF_STARTING;
    int costOfNoise = antenna.isMoving() ? 0 : votes.phases.count;
    MotionFit moved = costAtRest > needed + costOfNoise ? MotionFit.of(votes.phases, sky) : null;
    double cost = moved == null ? costAtRest : moved.cost();
    return cost + needed < costAtRest && cost < COST_SHARE_LEFT * costAtRest ? moved : null;
  }

  /**
   * Whether the clock's trend confirms the estimate. Two agreeing votes suffice for a steady clock.
   */
  private boolean isConfirmedByTrend(EpochInterval spacing) {
    double innovation = clockMeters - clock.changeMeters(0, spacing.seconds());
    double variance = clock.variance(spacing);
    int agreeing = votes.phases.within(AGREEING_SIGMAS, clockMeters);
    return agreeing >= 2
        && (variance < STEADY_CLOCK_VARIANCE || agreeing >= HOPELESS_SHARE * votes.phases.count)
        && innovation * innovation < OFF_TREND_CHI_SQUARE * variance;
  }

  /**
   * Whether nearly all satellites differ from the estimated clock by whole cycles. If so, the
   * majority has slipped, and the estimate is right although few votes agree with it.
   */
  private boolean leavesWholeCycles(List<SatelliteTrack> tracks) {
    int tested = 0;
    int whole = 0;
    for (SatelliteTrack track : tracks) {
      if (loadVoter(track) && step.rangeVariance < PRECISE_RANGE_VARIANCE) {
        tested++;
        whole += step.isNearWholeCycles(clockMeters, WHOLE_WITHIN_CYCLES) ? 1 : 0;
      }
    }
    return tested >= 2 * FEWEST_VOTES && whole >= WHOLE_SHARE * tested;
  }

  /**
   * Whether the votes form two clusters and the right one cannot be identified. On a single band,
   * equal slips on half of the satellites look the same as opposite slips on the other half. The
   * cluster nearer to the clock's trend is chosen if it is clearly nearer. Otherwise the distance
   * between the clusters is added to the clock's uncertainty.
   */
  private boolean staysSplit(double cost, EpochInterval spacing) {
    if (cost < SPLIT_OUTLIER_SHARE * RobustMean.OUTLIER * votes.phases.count) {
      return false;
    }
    double rival = votes.phases.modeAwayFrom(clockMeters);
    if (!(votes.phases.cost(rival)
        < cost + RIVAL_OUTLIER_SHARE * RobustMean.OUTLIER * votes.phases.count)) {
      return false;
    }
    double predicted = clock.changeMeters(0, spacing.seconds());
    double sigma = Math.sqrt(clock.variance(spacing));
    double ownOff = Math.abs(clockMeters - predicted);
    double rivalOff = Math.abs(rival - predicted);
    if (Math.abs(ownOff * ownOff - rivalOff * rivalOff) < OFF_TREND_CHI_SQUARE * sigma * sigma) {
      clockVariance += (rival - clockMeters) * (rival - clockMeters);
      return true;
    }
    clockMeters = rivalOff <= ownOff ? rival : clockMeters;
    return false;
  }

  /**
   * Estimates the clock from imprecise votes or from the codes. This is needed at the start, with
   * very few satellites, and when all satellites are flagged or have slipped.
   */
  private void estimateRoughly(List<SatelliteTrack> tracks) {
    for (int v = 0; v < votes.phases.count; v++) {
      votes.imprecise.add(
          votes.phases.slots[v], votes.phases.meters[v], 1 / votes.phases.weights[v]);
    }
    double mode = votes.imprecise.mode();
    int agreeing = votes.imprecise.within(IMPRECISE_AGREEING_SIGMAS, mode);
    if (votes.imprecise.count >= FEWEST_VOTES && 2 * agreeing > votes.codes.count) {
      clockMeters = mode;
      // The variance stays below UNKNOWN_VARIANCE, so that the range filters learn from this epoch.
      clockVariance = Math.min(votes.imprecise.varianceNear(mode), UNKNOWN_VARIANCE / 2);
    } else if (votes.codes.count >= FEWEST_VOTES) {
      clockMeters = votes.codes.median();
      clockVariance = CODE_CLOCK_VARIANCE + votes.codes.scatterVariance(clockMeters);
    } else {
      // Range filters that start together all absorb the same clock drift, which later votes
      // remove.
      boolean allNew = tracks.stream().noneMatch(t -> t.slot >= 0 && t.range.canPredict());
      clockMeters = 0;
      clockVariance = allNew ? 0 : UNKNOWN_VARIANCE;
    }
  }

  private void updateClockTrend(EpochInterval spacing) {
    if (spacing.seconds() > spacing.longestGapSeconds() || !hasClock()) {
      restartClock();
    } else if (spacing.seconds() > 0) {
      clock.update(clockMeters - clock.changeMeters(0, spacing.seconds()), 0, spacing);
    }
  }

  /**
   * The change of the code clock minus that of the phase clock, or zero if it is not significant.
   * Some receivers steer the two separately.
   */
  private double divergenceMeters() {
    boolean mostAreZero =
        3 * votes.divergences.within(AGREEING_SIGMAS, 0) > 2 * votes.divergences.count;
    if (votes.divergences.count < FEWEST_VOTES || mostAreZero) {
      return 0;
    }
    double median = votes.divergences.median();
    boolean halvesTheCost = votes.divergences.cost(median) < 0.5 * votes.divergences.cost(0);
    return halvesTheCost ? median : 0;
  }

  @Override
  public void transfer(State state) {
    clock.transfer(state);
    antenna.transfer(state);
    epochsWithoutClock = state.of(epochsWithoutClock);
  }
}
