package io.epochwatch.qc.measure.movement;

import io.epochwatch.gnss.Enu;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sums over one span that a movement explains better than the satellites do. That is no proof yet.
 *
 * @param lead see {@link DisplacementFit#leadOverSteps}
 * @param size the offset, in units of what the atmosphere can imitate over the span
 */
record MovementCandidate(DisplacementFit fit, double lead, double size) {
  private static final double LEAST_SIZE = 0.5;
  private static final double LEAST_LEAD_OVER_STEPS = 2;
  private static final double LEAST_LEAD_OVER_NOISE = 5;
  private static final double AGREEING_SHARE = 0.7;

  /** Most ranges change by more than this share of an offset. */
  private static final double RANGE_SHARE = 0.3;

  /** Movement shows on most satellites, and noise on about one in ten. */
  private static final int UNUSUAL_ONE_IN = 6;

  // The atmosphere and the orbits err smoothly across the sky, as a movement does, and no count of
  // satellites tells the two apart. Only the size does. Water vapour walks at random: a tropical
  // squall has imitated 6 cm in 30 s. New ephemerides and fronts change the drifts. On one band the
  // ionosphere adds its rate, of up to 5 TECU/min.
  private static final double WEATHER_METERS_PER_ROOT_SECOND = 0.02;
  private static final double DRIFT_METERS_PER_SECOND = 0.0015;
  private static final double IONOSPHERE_METERS_PER_SECOND = 0.014;

  /** A delay that grows towards the horizon looks like three times as much height. */
  private static final double HEIGHT_PER_DELAY = 3;

  // Reflections that change, and a mast in the wind.
  private static final double SMALLEST_LEVEL_METERS = 0.03;
  private static final double SMALLEST_HEIGHT_METERS = 0.06;

  /** Null if there is none. */
  static @Nullable MovementCandidate in(
      WeightedRangeSums ranges, double clockMeters, double seconds, IntFunction<Enu> directions) {
    boolean singleBand = 2 * ranges.singleBands > ranges.count;
    double imitableMeters =
        Math.max(
            WEATHER_METERS_PER_ROOT_SECOND * Math.sqrt(seconds),
            (singleBand ? IONOSPHERE_METERS_PER_SECOND : DRIFT_METERS_PER_SECOND) * seconds);
    double levelMeters = Math.max(SMALLEST_LEVEL_METERS, imitableMeters);
    double heightMeters = Math.max(SMALLEST_HEIGHT_METERS, HEIGHT_PER_DELAY * imitableMeters);
    // Nearly always this is all that is computed.
    int unusual = ranges.unusual(clockMeters, LEAST_SIZE * levelMeters * RANGE_SHARE);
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
                offset.east() / levelMeters,
                offset.north() / levelMeters,
                offset.up() / heightMeters)
            .length();
    if (size < LEAST_SIZE
        || fit.agreeing()
            < Math.max(TdcpMovementDetector.FEWEST_SATELLITES, AGREEING_SHARE * ranges.count)
        || fit.leadOverNoise() < LEAST_LEAD_OVER_NOISE) {
      return null;
    }
    double lead = fit.leadOverSteps();
    return lead < LEAST_LEAD_OVER_STEPS ? null : new MovementCandidate(fit, lead, size);
  }
}
