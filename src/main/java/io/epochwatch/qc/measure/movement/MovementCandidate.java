package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A possible movement of the antenna within one time window: a displacement that fits the
 * satellites' range residuals better than satellite faults or noise do. {@link
 * SlidingWindow#confirms} decides whether it is strong enough to report.
 *
 * @param logLikelihoodRatio the log-likelihood ratio against clock steps of single satellites; see
 *     {@link DisplacementFit#likelihoodRatioOverSteps}
 * @param size the displacement, divided by the largest one that the atmosphere can imitate in this
 *     window
 */
record MovementCandidate(DisplacementFit fit, double logLikelihoodRatio, double size) {
  // A candidate needs far less than a confirmed movement. Weak candidates let the detector follow
  // a movement that is under way, and show how close a station comes to a false alarm.
  private static final double LEAST_SIZE = 0.5;
  private static final double LEAST_RATIO_OVER_STEPS = 2;
  private static final double LEAST_RATIO_OVER_NOISE = 5;
  private static final double AGREEING_SHARE = 0.7;

  /** A displacement changes most ranges by more than this share of its length. */
  private static final double RANGE_SHARE = 0.3;

  /**
   * More than one sum in six must be unusual. A movement affects most, and noise about one in ten.
   */
  private static final int UNUSUAL_ONE_IN = 6;

  // Atmospheric and orbit errors vary smoothly across the sky, as a movement does, so only the size
  // can tell them apart. Water vapour is a random walk: a tropical squall has imitated 6 cm in 30
  // s.
  // New ephemerides and weather fronts change the drifts. On a single band the ionosphere adds a
  // drift of up to 5 TECU/min.
  private static final double WEATHER_METERS_PER_ROOT_SECOND = 0.02;
  private static final double DRIFT_METERS_PER_SECOND = 0.0015;
  private static final double IONOSPHERE_METERS_PER_SECOND = 0.014;

  /** A delay that grows towards the horizon looks like three times as much height. */
  private static final double HEIGHT_PER_DELAY = 3;

  // Changing multipath, or a mast that sways in the wind, can cause displacements up to these.
  private static final double SMALLEST_HORIZONTAL_METERS = 0.03;
  private static final double SMALLEST_HEIGHT_METERS = 0.06;

  /**
   * Returns the candidate that the sums of a window of this length show, or null if they show none.
   */
  static @Nullable MovementCandidate find(
      WeightedRangeSums ranges, double clockMeters, double seconds, IntFunction<Enu> directions) {
    boolean singleBand = 2 * ranges.singleBands > ranges.count;
    double imitableMeters =
        Math.max(
            WEATHER_METERS_PER_ROOT_SECOND * Math.sqrt(seconds),
            (singleBand ? IONOSPHERE_METERS_PER_SECOND : DRIFT_METERS_PER_SECOND) * seconds);
    double horizontalMeters = Math.max(SMALLEST_HORIZONTAL_METERS, imitableMeters);
    double heightMeters = Math.max(SMALLEST_HEIGHT_METERS, HEIGHT_PER_DELAY * imitableMeters);
    // This cheap test ends the search at nearly every epoch.
    int unusual = ranges.countUnusual(clockMeters, LEAST_SIZE * horizontalMeters * RANGE_SHARE);
    if (unusual <= Math.max(DisplacementFit.LEFT_OUT, ranges.count / UNUSUAL_ONE_IN)) {
      return null;
    }
    DisplacementFit fit = DisplacementFit.best(ranges, directions, false);
    if (fit == null) {
      return null;
    }
    Enu offset = fit.offset();
    double size =
        new Enu(
                offset.east() / horizontalMeters,
                offset.north() / horizontalMeters,
                offset.up() / heightMeters)
            .length();
    if (size < LEAST_SIZE
        || fit.agreeing()
            < Math.max(TdcpMovementDetector.FEWEST_SATELLITES, AGREEING_SHARE * ranges.count)
        || fit.likelihoodRatioOverNoise() < LEAST_RATIO_OVER_NOISE) {
      return null;
    }
    double logLikelihoodRatio = fit.likelihoodRatioOverSteps();
    return logLikelihoodRatio < LEAST_RATIO_OVER_STEPS
        ? null
        : new MovementCandidate(fit, logLikelihoodRatio, size);
  }
}
