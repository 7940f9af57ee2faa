package io.epochwatch.qc.measure.slip;

import io.epochwatch.qc.measure.result.RangeChanges;
import org.jspecify.annotations.Nullable;

/**
 * Computes a satellite's change of range and of ionospheric delay directly from two phases that the
 * receiver has not flagged, before any slip test. With the phase changes ΔL in metres:
 *
 * <pre>
 * ΔI     = (ΔL1 − ΔL2) / (μ2 − μ1)     geometry-free combination
 * Δrange = ΔL1 + μ1 ΔI                 ionosphere-free combination
 * </pre>
 *
 * L1 is the satellite's first continuous phase, and L2 the one furthest from it in frequency.
 */
final class ContinuousPhases {

  /** Bands that are closer in μ, such as E5a and E5b, would amplify the noise tenfold or more. */
  private static final double LEAST_MU_APART = 0.3;

  private static final double DISAGREEING_CHI_SQUARE = 25; // Five sigmas between two phases.

  private ContinuousPhases() {}

  /**
   * Stores the satellite's observed minus modelled range change, which is ionosphere-free if it has
   * two bands. The combination has fixed coefficients, so the noise of one epoch cancels when
   * consecutive changes are summed. Nothing is stored if the two phases disagree. Call this before
   * the receiver's clock and movement are added to the track.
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
    if (ionosphereChiSquare(track, first, second) < DISAGREEING_CHI_SQUARE) {
      changes.set(track.slot, meters + first.mu * delayChangeMeters(first, second), false);
    }
  }

  /** The squared innovation of the L1 delay over its variance; NaN without two continuous bands. */
  static double ionosphereChiSquare(SatelliteTrack track) {
    SignalTrack first = first(track);
    SignalTrack second = first == null ? null : furthestFrom(first, track);
    return first == null || second == null ? Double.NaN : ionosphereChiSquare(track, first, second);
  }

  private static double ionosphereChiSquare(
      SatelliteTrack track, SignalTrack first, SignalTrack second) {
    double perMu = 1 / (second.mu - first.mu);
    double noiseFactor = track.interval.noiseFactor();
    double noise = first.phaseVariance(noiseFactor) + second.phaseVariance(noiseFactor);
    double innovation = delayChangeMeters(first, second) - track.predictedIonosphereMeters;
    return innovation * innovation / (track.ionosphereVariance + noise * perMu * perMu);
  }

  /** The observed minus the predicted change of the L1 delay; NaN without two continuous bands. */
  static double ionosphereInnovationMeters(SatelliteTrack track) {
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
      if (track.signals[s].isContinuous()) {
        return track.signals[s];
      }
    }
    return null;
  }

  private static @Nullable SignalTrack furthestFrom(SignalTrack first, SatelliteTrack track) {
    SignalTrack furthest = null;
    double apart = LEAST_MU_APART;
    for (SignalTrack signal : track.signals) {
      if (Math.abs(signal.mu - first.mu) > apart && signal.isContinuous()) {
        furthest = signal;
        apart = Math.abs(signal.mu - first.mu);
      }
    }
    return furthest;
  }
}
