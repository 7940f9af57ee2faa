package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.LIGHT_MILLISECOND;

import io.epochwatch.gnss.Vector3;
import io.epochwatch.qc.measure.geometry.Sky;
import io.epochwatch.qc.measure.result.ClockStep;
import io.epochwatch.qc.state.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds what the receiver added to all satellites' changes, through its clock and its movement, and
 * tells each track its share. A satellite votes if its signals agree among themselves.
 */
final class CommonModeEstimator implements State.Part {
  /** A variance in m² that leaves the range error free. */
  static final double UNKNOWN_VARIANCE = 1e6;

  private static final int FEWEST_VOTES = 3; // Two can outvote one.

  /** A vote with a larger variance, in m², would agree with anything. */
  private static final double VAGUE_VARIANCE = 0.25;

  /** A range that is predicted this well, in m², shows whether a jump is of whole cycles. */
  private static final double SHARP_VARIANCE = 0.015 * 0.015;

  /** The past of a clock this steady, in m², tells it from one that is a cycle off. */
  private static final double STEADY_CLOCK_VARIANCE = 0.03 * 0.03;

  // Most sharp satellites lie this near to whole cycles under the right clock, and few by chance.
  private static final double WHOLE_WITHIN_CYCLES = 0.1;
  private static final double WHOLE_SHARE = 0.8;

  private static final double INCONSISTENT_MISFIT = 30; // The χ² of signals that disagree.
  private static final double CODE_CLOCK_VARIANCE = 1; // Codes give the clock to a metre.

  // A movement must lower the votes' cost by so much, at rest and under way, and to this share.
  private static final double COST_OF_STARTING = 28;
  private static final double COST_OF_GOING_ON = 12;
  private static final double COST_SHARE_LEFT = 0.6;

  // A vote agrees within so many sigmas, as 95% of sound votes do. Below these shares of agreeing
  // votes the clock needs the support of its past, or of whole cycles, or cannot be had at all.
  private static final double AGREEING_SIGMAS = 2;
  private static final double VAGUELY_AGREEING_SIGMAS = 3;
  private static final double CONTESTED_SHARE = 0.6;
  private static final double SCATTERED_SHARE = 0.4;
  private static final double HOPELESS_SHARE = 0.3;

  // The votes are split if this share are outliers, and a rival clock has under that share more.
  private static final double SPLIT_OUTLIER_SHARE = 0.3;
  private static final double RIVAL_OUTLIER_SHARE = 0.2;

  private static final double OFF_COURSE_MISFIT = 16; // Four sigmas from the clock's trend.

  /** After so many epochs without a clock the trends are lost: new ones would have given one. */
  private static final int LOST_EPOCHS = 7;

  private final TrendFilter clock = new TrendFilter(TrendModel.RANGE);
  private final AntennaMotion antenna = new AntennaMotion();

  private final StepEquations step = new StepEquations();
  private final StepAdjustment fit = new StepAdjustment();
  private final RobustMean phases = new RobustMean();
  private final RobustMean vague = new RobustMean();
  private final RobustMean codes = new RobustMean();
  private final RobustMean divergences = new RobustMean();

  private int epochsWithoutClock;

  private double clockMeters;
  private double clockVariance;

  /**
   * Takes a clock reset out of the tracks. A reset that moves the instant of measurement also
   * changes each range by its rate. Receivers differ in that, so the data decide.
   *
   * @return by how many milliseconds that instant moved against the time tags
   */
  int removeReset(ClockStep reset, List<SatelliteTrack> tracks) {
    for (SatelliteTrack track : tracks) {
      // The modelled range took its instant from the code.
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
    // The usual shift for this kind of reset comes first. Another must beat it by an outlier.
    for (int shift : tagOnly ? new int[] {0, -size, size} : new int[] {-size, 0, size}) {
      shiftInstant(tracks, shift);
      collect(tracks);
      double cost = phases.cost(phases.mode());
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
    if (phases.count >= FEWEST_VOTES) {
      clockMeters = phases.mode();
      clockVariance = phases.varianceNear(clockMeters);
      double cost = phases.cost(clockMeters);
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

    followClock(spacing);
    epochsWithoutClock = hasClock() ? 0 : epochsWithoutClock + 1;
    if (spacing.spansGap() && !hasClock()) {
      // The phases agree on nothing after a gap: the receiver has begun anew.
      tracks.forEach(SatelliteTrack::untie);
    }
    double divergenceMeters = divergenceMeters();
    // Without a line of sight, a track's own trend follows a steady movement.
    Vector3 surprise = antenna.lastMovement().minus(before);
    double unseenVariance = clockVariance + surprise.dot(surprise);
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

  /** Without orbits, clock and trends are each found from the other. Both must start together. */
  void restartIfLost(List<SatelliteTrack> tracks) {
    if (epochsWithoutClock >= LOST_EPOCHS) {
      epochsWithoutClock = 0;
      tracks.forEach(SatelliteTrack::restartRange);
    }
  }

  /** What was last taken out as the antenna's movement. */
  Vector3 movement() {
    return antenna.lastMovement();
  }

  void restartClock() {
    clock.restart(TrendModel.RANGE);
  }

  private boolean hasClock() {
    return clockVariance < VAGUE_VARIANCE;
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
    phases.count = vague.count = codes.count = divergences.count = 0;
    for (SatelliteTrack track : tracks) {
      if (loadVoter(track)) {
        vote(track.slot);
      }
    }
  }

  /** Loads the track's step, and tells whether that says anything about the clock. */
  private boolean loadVoter(SatelliteTrack track) {
    if (track.slot < 0 || track.returned || !track.range.predicts()) {
      return false;
    }
    track.load(step);
    return step.count > 0 && track.receiverVariance() < UNKNOWN_VARIANCE;
  }

  private void vote(int slot) {
    fit.observe(step);
    fit.solve(1, 0, 1 / step.ionosphereVariance);
    if (!Double.isNaN(step.codeMeters)) {
      codes.add(slot, step.codeMeters, step.codeVariance + step.rangeVariance);
    }
    if (fit.misfit < INCONSISTENT_MISFIT) {
      double variance = step.rangeVariance + fit.rangeVariance;
      boolean doubtful = variance > VAGUE_VARIANCE || step.has(PriorContinuity.FLAGGED);
      (doubtful ? vague : phases).add(slot, fit.rangeMeters, variance);
      if (!Double.isNaN(step.codeMeters)) {
        divergences.add(slot, fit.codeResidualMeters(step), step.codeVariance);
      }
    }
  }

  /** Whether the densest cluster of votes can be trusted. If not, the clock's variance grows. */
  private boolean confirmClock(List<SatelliteTrack> tracks, double cost, EpochInterval spacing) {
    int agreeing = phases.within(AGREEING_SIGMAS, clockMeters);
    boolean contested = agreeing < CONTESTED_SHARE * phases.count;
    boolean scattered = agreeing < SCATTERED_SHARE * phases.count && !leavesWholeCycles(tracks);
    if (!scattered && staysSplit(cost, spacing)) {
      return false;
    }
    boolean doubtful = scattered || (contested && !isBorneOutByItsPast(spacing));
    clockVariance += doubtful ? phases.scatterVariance(clockMeters) : 0;
    return !doubtful;
  }

  private @Nullable MotionFit findMotion(Sky sky, double costAtRest) {
    double needed = antenna.isMoving() ? COST_OF_GOING_ON : COST_OF_STARTING;
    int costOfNoise = antenna.isMoving() ? 0 : phases.count;
    MotionFit moved = costAtRest > needed + costOfNoise ? MotionFit.of(phases, sky) : null;
    double cost = moved == null ? costAtRest : moved.cost();
    return cost + needed < costAtRest && cost < COST_SHARE_LEFT * costAtRest ? moved : null;
  }

  /** Two votes are enough if the clock is steady and keeps its course. */
  private boolean isBorneOutByItsPast(EpochInterval spacing) {
    double surprise = clockMeters - clock.changeMeters(0, spacing.seconds());
    double variance = clock.variance(spacing);
    int agreeing = phases.within(AGREEING_SIGMAS, clockMeters);
    return agreeing >= 2
        && (variance < STEADY_CLOCK_VARIANCE || agreeing >= HOPELESS_SHARE * phases.count)
        && surprise * surprise < OFF_COURSE_MISFIT * variance;
  }

  /** A minority may have the right clock. Then the others are off by whole cycles. */
  private boolean leavesWholeCycles(List<SatelliteTrack> tracks) {
    int tested = 0;
    int whole = 0;
    for (SatelliteTrack track : tracks) {
      if (loadVoter(track) && step.rangeVariance < SHARP_VARIANCE) {
        tested++;
        whole += step.isNearWholeCycles(clockMeters, WHOLE_WITHIN_CYCLES) ? 1 : 0;
      }
    }
    return tested >= 2 * FEWEST_VOTES && whole >= WHOLE_SHARE * tested;
  }

  /**
   * On one band, half of the satellites slipping alike look just like the other half doing so. The
   * clock's own past may tell which; if it does not, the clock is unknown.
   */
  private boolean staysSplit(double cost, EpochInterval spacing) {
    if (cost < SPLIT_OUTLIER_SHARE * RobustMean.OUTLIER * phases.count) {
      return false;
    }
    double rival = phases.modeAwayFrom(clockMeters);
    if (!(phases.cost(rival) < cost + RIVAL_OUTLIER_SHARE * RobustMean.OUTLIER * phases.count)) {
      return false;
    }
    double predicted = clock.changeMeters(0, spacing.seconds());
    double sigma = Math.sqrt(clock.variance(spacing));
    double ownOff = Math.abs(clockMeters - predicted);
    double rivalOff = Math.abs(rival - predicted);
    if (Math.abs(ownOff * ownOff - rivalOff * rivalOff) < OFF_COURSE_MISFIT * sigma * sigma) {
      clockVariance += (rival - clockMeters) * (rival - clockMeters);
      return true;
    }
    clockMeters = rivalOff <= ownOff ? rival : clockMeters;
    return false;
  }

  /** At the start, with very few satellites, or when all were flagged or have slipped. */
  private void estimateRoughly(List<SatelliteTrack> tracks) {
    for (int v = 0; v < phases.count; v++) {
      vague.add(phases.slots[v], phases.meters[v], 1 / phases.weights[v]);
    }
    double mode = vague.mode();
    int agreeing = vague.within(VAGUELY_AGREEING_SIGMAS, mode);
    if (vague.count >= FEWEST_VOTES && 2 * agreeing > codes.count) {
      clockMeters = mode;
      // However vague, this is a clock that the trends can settle on.
      clockVariance = Math.min(vague.varianceNear(mode), UNKNOWN_VARIANCE / 2);
    } else if (codes.count >= FEWEST_VOTES) {
      clockMeters = codes.median();
      clockVariance = CODE_CLOCK_VARIANCE + codes.scatterVariance(clockMeters);
    } else {
      // Trends that begin together take the clock in alike, and the next votes remove it.
      boolean allNew = tracks.stream().noneMatch(t -> t.slot >= 0 && t.range.predicts());
      clockMeters = 0;
      clockVariance = allNew ? 0 : UNKNOWN_VARIANCE;
    }
  }

  private void followClock(EpochInterval spacing) {
    if (spacing.seconds() > spacing.longestGapSeconds() || !hasClock()) {
      restartClock();
    } else if (spacing.seconds() > 0) {
      clock.update(clockMeters - clock.changeMeters(0, spacing.seconds()), 0, spacing);
    }
  }

  /** Some receivers steer the clock of their codes apart from that of their phases. */
  private double divergenceMeters() {
    boolean mostAreNil = 3 * divergences.within(AGREEING_SIGMAS, 0) > 2 * divergences.count;
    if (divergences.count < FEWEST_VOTES || mostAreNil) {
      return 0;
    }
    double median = divergences.median();
    boolean halvesTheCost = divergences.cost(median) < 0.5 * divergences.cost(0);
    return halvesTheCost ? median : 0;
  }

  @Override
  public void transfer(State state) {
    clock.transfer(state);
    antenna.transfer(state);
    epochsWithoutClock = state.of(epochsWithoutClock);
  }
}
