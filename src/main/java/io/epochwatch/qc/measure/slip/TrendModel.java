package io.epochwatch.qc.measure.slip;

/** What is known of a {@link TrendFilter} before any data, in metres and seconds. */
enum TrendModel {
  /** The slant delay on L1. Its disturbances come and go within minutes. */
  IONOSPHERE(0.003, 3e-6, 0, 0.003, 0.0003, 0.1, 6, 12),
  /** The error of a range that was computed from an ephemeris. */
  RANGE_ERROR(0.002, 1e-6, 0, 0.0035, 0.0010, 0.003, 30, 6),
  /** A whole range, or the receiver's clock. The first change gives the rate. */
  RANGE(1e4, 1, 3e-4, 0.007, 0.001, 0.02, 30, 6);

  // Standard deviations; the walk's are over one second.
  final double rate;
  final double acceleration;
  final double jerk;
  final double walk;
  final double leastWalk;

  final double agility;

  /** The share of its past that the estimate of the walk forgets at each epoch. */
  final double forgetting;

  /** Of Student's t for the innovations: the fewer, the less one large innovation counts. */
  final double freedom;

  TrendModel(
      double rate,
      double acceleration,
      double jerk,
      double walk,
      double leastWalk,
      double agility,
      int memoryEpochs,
      int freedom) {
    this.rate = rate;
    this.acceleration = acceleration;
    this.jerk = jerk;
    this.walk = walk;
    this.leastWalk = leastWalk;
    this.agility = agility;
    this.forgetting = 1.0 / memoryEpochs;
    this.freedom = freedom;
  }
}
