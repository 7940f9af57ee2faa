package io.epochwatch.qc.measure.movement;

/** The satellites' sums over one span, each with its weight. It is reused. */
final class WeightedRangeSums {
  private static final int CLOCK_PASSES = 3;

  /** Twice the scatter: one sound sum in ten is further off. */
  private static final double UNUSUAL_MISFIT = 4;

  final int[] slots;
  final double[] meters;
  final double[] weights;
  int count;
  int singleBands;

  WeightedRangeSums(int capacity) {
    slots = new int[capacity];
    meters = new double[capacity];
    weights = new double[capacity];
  }

  void clear() {
    count = singleBands = 0;
  }

  /** Adds a sum, unless it is NaN. */
  void add(RangeSums from, double sumMeters, double weight) {
    if (!Double.isNaN(sumMeters)) {
      slots[count] = from.slot;
      meters[count] = sumMeters;
      weights[count++] = weight;
      singleBands += from.isSingleBand() ? 1 : 0;
    }
  }

  double misfit(int i, double fittedMeters) {
    double residual = meters[i] - fittedMeters;
    return residual * residual * weights[i];
  }

  /** What all share if the antenna stands: the nearest robust mean to a start. */
  double clockMeters(double startMeters) {
    double clock = startMeters;
    for (int pass = 0; pass < CLOCK_PASSES && count > 0; pass++) {
      double sum = 0;
      double total = 0;
      for (int i = 0; i < count; i++) {
        double weight = weights[i] * StudentTLoss.weight(misfit(i, clock));
        sum += weight * meters[i];
        total += weight;
      }
      clock = sum / total;
    }
    return clock;
  }

  double totalWeight() {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[i];
    }
    return total;
  }

  /** How many sums are unusually far from a clock, and at least so many metres. */
  int unusual(double clockMeters, double leastMeters) {
    int unusual = 0;
    for (int i = 0; i < count; i++) {
      boolean far = Math.abs(meters[i] - clockMeters) > leastMeters;
      unusual += far && misfit(i, clockMeters) > UNUSUAL_MISFIT ? 1 : 0;
    }
    return unusual;
  }
}
