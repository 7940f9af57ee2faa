package io.epochwatch.sim;

import java.util.SplittableRandom;

/**
 * Time-correlated noise for the simulator's clocks, multipath and ionosphere. It is a first-order
 * Gauss-Markov process of unit variance: {@code x = a·x + sqrt(1 - a²)·w}, where {@code a =
 * exp(-interval / correlation time)} and w is white Gaussian noise.
 */
final class GaussMarkovProcess {
  private final SplittableRandom random;
  private final double correlation;
  private final double noiseGain;
  private double value;

  GaussMarkovProcess(SplittableRandom random, double correlationSeconds, double intervalSeconds) {
    this.random = random;
    correlation = Math.exp(-intervalSeconds / correlationSeconds);
    noiseGain = Math.sqrt(1 - correlation * correlation);
    value = random.nextGaussian();
  }

  double next() {
    value = correlation * value + noiseGain * random.nextGaussian();
    return value;
  }
}
