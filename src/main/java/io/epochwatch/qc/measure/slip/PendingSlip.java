package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.state.State;

/**
 * A phase jump that the receiver did not flag, kept until the next epoch arrives. That epoch lets
 * {@link SlipClassifier} tell a cycle slip from an outlier or a wrong prediction, and estimate the
 * slip's size more precisely.
 */
final class PendingSlip implements State.Part {
  final StepEquations step;
  GpsTime time = new GpsTime(0);
  double seconds;

  /** The number of consecutive epochs with a pending jump, including this one. */
  int run;

  private double predictedRangeMeters;
  private double predictedIonosphereMeters;
  private double receiverVariance;

  /** Creates an empty instance, to be filled from a snapshot. */
  PendingSlip() {
    step = new StepEquations();
  }

  PendingSlip(SatelliteTrack track, StepEquations jumped, int run) {
    this.run = run;
    step = jumped.copy();
    time = track.lastTime();
    seconds = track.interval.seconds();
    predictedRangeMeters = track.predictedRangeMeters;
    predictedIonosphereMeters = track.predictedIonosphereMeters;
    receiverVariance = track.receiverVariance();
  }

  /**
   * Replaces the extrapolated range and ionosphere in the jump's equations with interpolated
   * values, which are more precise. Call this after the track's filters have taken the following
   * epoch.
   */
  void interpolate(SatelliteTrack track) {
    double to = -track.interval.seconds();
    double from = to - seconds;
    double usual = Math.max(track.interval.usualSeconds(), -from);
    step.subtract(0, track.ionosphere.changeMeters(from, to) - predictedIonosphereMeters);
    step.ionosphereVariance = track.ionosphere.variance(from, to, usual);
    if (!Double.isNaN(predictedRangeMeters) && track.range.canPredict()) {
      step.subtract(track.range.changeMeters(from, to) - predictedRangeMeters, 0);
      step.rangeVariance = track.range.variance(from, to, usual) + receiverVariance;
    }
  }

  /** Turns off the interpolation of the range, because the track's range filter has restarted. */
  void forgetRange() {
    predictedRangeMeters = Double.NaN;
  }

  @Override
  public void transfer(State state) {
    step.transfer(state);
    time = state.of(time);
    seconds = state.of(seconds);
    run = state.of(run);
    predictedRangeMeters = state.of(predictedRangeMeters);
    predictedIonosphereMeters = state.of(predictedIonosphereMeters);
    receiverVariance = state.of(receiverVariance);
  }
}
