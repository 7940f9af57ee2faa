package io.epochwatch.qc.measure.slip;

import java.util.Arrays;
import java.util.List;

/**
 * Lends a storm's size to the filters of the ionosphere that are too young to have learnt it. They
 * begin with a calm one, and would take their first epochs in a storm for slips.
 */
final class IonosphereActivity {
  private static final int FEWEST_SATELLITES = 4;

  /** The surprise that two thirds of the satellites exceed: slips seldom hit so many at once. */
  private static final int LOWER_PART = 3;

  /** Of a normal distribution, that surprise is 0.43 sigmas. */
  private static final double VARIANCE_PER_SQUARE = 5.4;

  /** A filter's own tails cover six times its sigma, and it learns a smaller storm by itself. */
  private static final double LEAST_VARIANCE_RATIO = 36;

  private IonosphereActivity() {}

  static void lendTo(List<SatelliteTrack> tracks) {
    boolean anyYoung = false;
    for (SatelliteTrack track : tracks) {
      anyYoung |= track.slot >= 0 && track.ionosphere.isYoung();
    }
    double perSecond = anyYoung ? variancePerSecond(tracks) : 0;
    for (int t = 0; perSecond > 0 && t < tracks.size(); t++) {
      SatelliteTrack track = tracks.get(t);
      if (track.slot >= 0
          && track.ionosphere.isYoung()
          && perSecond * track.interval.seconds()
              > LEAST_VARIANCE_RATIO * track.ionosphere.variance(track.interval)) {
        track.ionosphere.roughen(perSecond);
        track.repredict();
      }
    }
  }

  /** Of the delays' surprises at this epoch; zero if too few satellites have one. */
  private static double variancePerSecond(List<SatelliteTrack> tracks) {
    double[] squares = new double[tracks.size()];
    int count = 0;
    for (SatelliteTrack track : tracks) {
      double surprise = ContinuousPhases.ionosphereSurpriseMeters(track);
      if (!Double.isNaN(surprise) && !track.interval.spansGap()) {
        squares[count++] = surprise * surprise / track.interval.seconds();
      }
    }
    Arrays.sort(squares, 0, count);
    return count < FEWEST_SATELLITES ? 0 : VARIANCE_PER_SQUARE * squares[count / LOWER_PART];
  }
}
