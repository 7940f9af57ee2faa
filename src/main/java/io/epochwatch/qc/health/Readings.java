package io.epochwatch.qc.health;

import java.util.Arrays;

/** One value from each of several satellites or signals, so that none can decide alone. */
final class Readings {
  private double[] values = new double[16];
  private int size;

  /** Adds a value, unless it is NaN. */
  void add(double value) {
    if (!Double.isNaN(value)) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  /** The value below which this share of the votes lies; NaN without votes. */
  double quantile(double share) {
    if (size == 0) {
      return Double.NaN;
    }
    Arrays.sort(values, 0, size);
    double position = share * (size - 1);
    int below = (int) position;
    int above = Math.min(size - 1, below + 1);
    return values[below] + (position - below) * (values[above] - values[below]);
  }

  double median() {
    return quantile(0.5);
  }
}
