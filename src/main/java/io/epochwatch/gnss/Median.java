package io.epochwatch.gnss;

import java.util.Arrays;
import java.util.List;

/**
 * Computes medians, with which the decoders and the checks keep one faulty satellite or epoch from
 * deciding a result. Of an even number of values, {@code upper} returns the larger of the middle
 * two, so that the result is a value that was measured, and {@link #ofSorted} returns their mean.
 * Every method needs at least one value.
 */
public final class Median {
  private Median() {}

  /** Returns the upper median. Sorts the array in place. */
  public static double upper(double[] values) {
    return upper(values, values.length);
  }

  /** Returns the upper median of the first {@code count} values. Sorts those in place. */
  public static double upper(double[] values, int count) {
    Arrays.sort(values, 0, count);
    return values[count / 2];
  }

  /** Returns the upper median. Sorts the array in place. */
  public static float upper(float[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }

  /** Returns the upper median. Leaves the list unchanged. */
  public static <T extends Comparable<T>> T upper(List<T> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  /** Returns the ordinary median of the first {@code count} values, which are already ascending. */
  public static double ofSorted(double[] ascending, int count) {
    double lower = ascending[(count - 1) / 2];
    return lower + (ascending[count / 2] - lower) / 2;
  }
}
