package io.epochwatch.qc.statistics;

import io.epochwatch.gnss.Median;
import java.util.Arrays;

/**
 * A reusable list of numbers that returns their median and other quantiles. The checks add one
 * value per satellite or signal, so that a single outlier cannot decide a result.
 */
public final class OrderStatistics {
  private double[] values = new double[16];
  private int size;

  /** Adds a value, unless it is NaN. */
  public void add(double value) {
    if (!Double.isNaN(value)) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }
  }

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  /**
   * Returns the quantile for a share from 0 to 1, interpolated linearly between the two nearest
   * values, or NaN if the list is empty.
   */
  public double quantile(double share) {
    if (size == 0) {
      return Double.NaN;
    }
    Arrays.sort(values, 0, size);
    double position = share * (size - 1);
    int below = (int) position;
    int above = Math.min(size - 1, below + 1);
    return values[below] + (position - below) * (values[above] - values[below]);
  }

  public double median() {
    Arrays.sort(values, 0, size);
    return size == 0 ? Double.NaN : Median.ofSorted(values, size);
  }
}
