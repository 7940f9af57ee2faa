package io.epochwatch.qc.measure.movement;

/**
 * The observations from which a {@link DisplacementFit} estimates how far the antenna has moved.
 * For each satellite it holds the observed minus modelled change of the carrier phase over one time
 * window, with its weight (inverse variance). {@link RangeSumTable} refills a single instance for
 * every test, to avoid allocation.
 */
final class WeightedRangeSums {
  private static final int CLOCK_PASSES = 3;

  /** A sum is unusual beyond two standard deviations. About one good sum in ten is that far off. */
  private static final double UNUSUAL_CHI_SQUARE = 4;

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

  double chiSquare(int i, double fittedMeters) {
    double residual = meters[i] - fittedMeters;
    return residual * residual * weights[i];
  }

  /**
   * The receiver's clock change if the antenna is still: a robust mean, iterated from a start
   * value.
   */
  double clockMeters(double startMeters) {
    double clock = startMeters;
    for (int pass = 0; pass < CLOCK_PASSES && count > 0; pass++) {
      double sum = 0;
      double total = 0;
      for (int i = 0; i < count; i++) {
        double weight = weights[i] * StudentTLoss.weight(chiSquare(i, clock));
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

  /**
   * Counts the sums that differ from the clock by over two standard deviations and a least length.
   */
  int countUnusual(double clockMeters, double leastMeters) {
    int unusual = 0;
    for (int i = 0; i < count; i++) {
      boolean far = Math.abs(meters[i] - clockMeters) > leastMeters;
      unusual += far && chiSquare(i, clockMeters) > UNUSUAL_CHI_SQUARE ? 1 : 0;
    }
    return unusual;
  }
}
