package io.epochwatch.sim;

import java.util.SplittableRandom;

/** A first-order Gauss-Markov process of unit variance. */
final class GaussMarkovProcess {
  private final SplittableRandom random;
  private final double memory;
  private final double drive;
  private double value;

  GaussMarkovProcess(SplittableRandom random, double correlationSeconds, double intervalSeconds) {
    this.random = random;
    memory = Math.exp(-intervalSeconds / correlationSeconds);
    drive = Math.sqrt(1 - memory * memory);
    value = random.nextGaussian();
  }

  double next() {
    value = memory * value + drive * random.nextGaussian();
    return value;
  }
}
