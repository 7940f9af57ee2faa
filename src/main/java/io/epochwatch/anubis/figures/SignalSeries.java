package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Satellite;
import io.epochwatch.qc.tally.Mean;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A time series of one signal in an Anubis report, with a value for each time step and satellite.
 * The values are multipath in centimetres, or signal strength in dB-Hz.
 */
public final class SignalSeries {
  private final SortedMap<Long, double[]> steps = new TreeMap<>();
  private final double[] sums = new double[Satellite.MAX_NUMBER + 1];
  private final int[] counts = new int[Satellite.MAX_NUMBER + 1];

  /** Values by satellite number, all absent. */
  public static double[] emptyRow() {
    double[] row = new double[Satellite.MAX_NUMBER + 1];
    Arrays.fill(row, Double.NaN);
    return row;
  }

  /** The plain mean of the values that are present; NaN if none is. */
  public static double mean(double[] values) {
    Mean mean = new Mean();
    Arrays.stream(values).forEach(mean::add);
    return mean.value();
  }

  void put(long stepNanos, Satellite satellite, double value) {
    steps.computeIfAbsent(stepNanos, added -> emptyRow())[satellite.number()] = value;
    sums[satellite.number()] += value;
    counts[satellite.number()]++;
  }

  /** The steps that have a value, each with its row by satellite number. */
  public SortedMap<Long, double[]> steps() {
    return steps;
  }

  /** By satellite number. */
  public double[] satelliteMeans() {
    double[] means = new double[sums.length];
    for (int number = 0; number < means.length; number++) {
      means[number] = sums[number] / counts[number];
    }
    return means;
  }

  /** Over all values, whatever their satellite. */
  public double mean() {
    double sum = 0;
    int count = 0;
    for (int number = 0; number < sums.length; number++) {
      sum += sums[number];
      count += counts[number];
    }
    return sum / count;
  }
}
