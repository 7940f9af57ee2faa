package io.epochwatch.qc.measure.slip;

/**
 * The initial uncertainties and noise settings of a {@link TrendFilter}, for each kind of length
 * that it predicts. Values are in metres and seconds.
 */
enum TrendModel {
  /** The slant delay on L1. Its disturbances come and go within minutes. */
  IONOSPHERE(0.003, 3e-6, 0, 0.003, 0.0003, 0.1, 6, 12),
  /** The error of a range that was computed from an ephemeris. */
  RANGE_ERROR(0.002, 1e-6, 0, 0.0035, 0.0010, 0.003, 30, 6),

  /**
   * A full range for which there is no orbit, or the receiver's clock. Its rate is unknown at
   * first.
   */
  RANGE(1e4, 1, 3e-4, 0.007, 0.001, 0.02, 30, 6);

  // Standard deviations of the initial state, and of the random walk over one second.
  final double rate;
  final double acceleration;
  final double jerk;
  final double walk;
  final double leastWalk;

  /** The initial process noise of the rate per interval, relative to the random walk. */
  final double processNoiseRatio;

  /** The forgetting factor per epoch in the estimate of the random walk's variance. */
  final double forgetting;

  /**
   * The degrees of freedom of the innovations' Student's t. With fewer, a large one counts for
   * less.
   */
  final double degreesOfFreedom;

  TrendModel(
      double rate,
      double acceleration,
      double jerk,
      double walk,
      double leastWalk,
      double processNoiseRatio,
      int memoryEpochs,
      int degreesOfFreedom) {
    this.rate = rate;
    this.acceleration = acceleration;
    this.jerk = jerk;
    this.walk = walk;
    this.leastWalk = leastWalk;
    this.processNoiseRatio = processNoiseRatio;
    this.forgetting = 1.0 / memoryEpochs;
    this.degreesOfFreedom = degreesOfFreedom;
  }
}
