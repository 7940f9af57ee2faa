package io.epochwatch.qc.measure.slip;

import java.util.Arrays;
import java.util.List;

/**
 * Raises the process noise of newly started ionosphere filters when the ionosphere is disturbed. A
 * new filter assumes a calm ionosphere, so in a storm its first epochs would be reported as slips.
 * The level of disturbance is estimated from the innovations of all satellites at this epoch.
 */
final class IonosphereActivity {
  private static final int FEWEST_SATELLITES = 4;

  /**
   * The estimate uses the lower tercile of the innovations. Slips rarely hit two thirds at once.
   */
  private static final int TERCILE = 3;

  /** For a normal distribution the lower tercile of |x| is 0.43σ, and 1 / 0.43² = 5.4. */
  private static final double VARIANCE_PER_SQUARE = 5.4;

  /** A filter tolerates innovations of up to 6σ, so it adapts to a weaker disturbance by itself. */
  private static final double LEAST_VARIANCE_RATIO = 36;

  private IonosphereActivity() {}

  static void raiseNoiseOfNewFilters(List<SatelliteTrack> tracks) {
    boolean anyWarmingUp = false;
    for (SatelliteTrack track : tracks) {
      anyWarmingUp |= track.slot >= 0 && track.ionosphere.isWarmingUp();
    }
    double perSecond = anyWarmingUp ? variancePerSecond(tracks) : 0;
    for (int t = 0; perSecond > 0 && t < tracks.size(); t++) {
      SatelliteTrack track = tracks.get(t);
      if (track.slot >= 0
          && track.ionosphere.isWarmingUp()
          && perSecond * track.interval.seconds()
              > LEAST_VARIANCE_RATIO * track.ionosphere.variance(track.interval)) {
        track.ionosphere.raiseWalkVariance(perSecond);
        track.repredict();
      }
    }
  }

  /**
   * The random-walk variance of the L1 delay in m²/s; zero if too few satellites have two bands.
   */
  private static double variancePerSecond(List<SatelliteTrack> tracks) {
    double[] squares = new double[tracks.size()];
    int count = 0;
    for (SatelliteTrack track : tracks) {
      double innovation = ContinuousPhases.ionosphereInnovationMeters(track);
      if (!Double.isNaN(innovation) && !track.interval.spansGap()) {
        squares[count++] = innovation * innovation / track.interval.seconds();
      }
    }
    Arrays.sort(squares, 0, count);
    return count < FEWEST_SATELLITES ? 0 : VARIANCE_PER_SQUARE * squares[count / TERCILE];
  }
}
