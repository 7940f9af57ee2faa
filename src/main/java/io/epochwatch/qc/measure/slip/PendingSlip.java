package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GpsTime;
import io.epochwatch.qc.state.State;

/** A step with a jump that the receiver did not announce, kept until the next epoch is in. */
final class PendingSlip implements State.Part {
  final StepEquations step;
  GpsTime time = new GpsTime(0);
  double seconds;

  /** How many steps in a row have been in doubt, with this one. */
  int run;

  private double predictedRangeMeters;
  private double predictedIonosphereMeters;
  private double receiverVariance;

  /** A blank to restore into. */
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
   * Replaces the step's extrapolated range and ionosphere by interpolated ones, once the track has
   * learnt from the step after it.
   */
  void interpolate(SatelliteTrack track) {
    double to = -track.interval.seconds();
    double from = to - seconds;
    double usual = Math.max(track.interval.usualSeconds(), -from);
    step.subtract(0, track.ionosphere.changeMeters(from, to) - predictedIonosphereMeters);
    step.ionosphereVariance = track.ionosphere.variance(from, to, usual);
    if (!Double.isNaN(predictedRangeMeters) && track.range.predicts()) {
      step.subtract(track.range.changeMeters(from, to) - predictedRangeMeters, 0);
      step.rangeVariance = track.range.variance(from, to, usual) + receiverVariance;
    }
  }

  /** The track's range trend has started again, and says nothing about this step. */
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
