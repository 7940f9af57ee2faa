package io.epochwatch.qc.measure.slip;

import io.epochwatch.qc.measure.result.RangeChanges;
import org.jspecify.annotations.Nullable;

/**
 * What a satellite's unbroken phases measure directly, before any slip is looked for: the changes
 * of its range and of its ionosphere. They come from the first phase and the one furthest from it.
 */
final class ContinuousPhases {
  /** Bands that are nearer in μ, such as E5a and E5b, would amplify the noise tenfold or more. */
  private static final double LEAST_MU_APART = 0.3;

  private static final double DISAGREEING_MISFIT = 25; // Five sigmas between two phases.

  private ContinuousPhases() {}

  /**
   * Tells what the model leaves of the range's change, free of the ionosphere if there are two
   * bands. With fixed factors, the noise of one epoch cancels in a sum of changes. Call it before
   * the receiver's clock and movement are added.
   */
  static void measureRange(SatelliteTrack track, RangeChanges changes) {
    SignalTrack first = first(track);
    if (first == null || !track.model.isUsed()) {
      return;
    }
    SignalTrack second = furthestFrom(first, track);
    double meters =
        first.phaseChangeMeters() - track.model.changeMeters() - track.receiverPhaseMeters;
    if (second == null) {
      changes.set(track.slot, meters, true);
      return;
    }
    double perMu = 1 / (second.mu - first.mu);
    double delayMeters = delayChangeMeters(first, second);
    double noiseFactor = track.interval.noiseFactor();
    double noise = first.phaseVariance(noiseFactor) + second.phaseVariance(noiseFactor);
    double surprise = delayMeters - track.predictedIonosphereMeters;
    if (surprise * surprise
        < DISAGREEING_MISFIT * (track.ionosphereVariance + noise * perMu * perMu)) {
      changes.set(track.slot, meters + first.mu * delayMeters, false);
    }
  }

  /** The change of the delay on L1 less the predicted one; NaN without two bands that run on. */
  static double ionosphereSurpriseMeters(SatelliteTrack track) {
    SignalTrack first = first(track);
    SignalTrack second = first == null ? null : furthestFrom(first, track);
    return first == null || second == null
        ? Double.NaN
        : delayChangeMeters(first, second) - track.predictedIonosphereMeters;
  }

  private static double delayChangeMeters(SignalTrack first, SignalTrack second) {
    return (first.phaseChangeMeters() - second.phaseChangeMeters()) / (second.mu - first.mu);
  }

  private static @Nullable SignalTrack first(SatelliteTrack track) {
    for (int s = 0; track.slot >= 0 && !track.returned && s < track.signals.length; s++) {
      if (track.signals[s].runsOn()) {
        return track.signals[s];
      }
    }
    return null;
  }

  private static @Nullable SignalTrack furthestFrom(SignalTrack first, SatelliteTrack track) {
    SignalTrack furthest = null;
    double apart = LEAST_MU_APART;
    for (SignalTrack signal : track.signals) {
      if (Math.abs(signal.mu - first.mu) > apart && signal.runsOn()) {
        furthest = signal;
        apart = Math.abs(signal.mu - first.mu);
      }
    }
    return furthest;
  }
}
