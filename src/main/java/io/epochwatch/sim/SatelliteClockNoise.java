package io.epochwatch.sim;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.GpsTime;
import io.epochwatch.gnss.Satellite;
import java.util.SplittableRandom;

/**
 * How far a simulated satellite's clock wanders from its broadcast polynomial. It depends only on
 * the satellite and the time, so all stations see the same error and it cancels in a baseline.
 *
 * <p>It is a first-order Gauss-Markov process with correlation time τ, evaluated at any time by
 * bisection. Halfway between two values a and b that lie 2h apart, with w white Gaussian noise,
 *
 * <pre>x = (a + b) / (2 cosh(h/τ)) + sqrt(tanh(h/τ)) · w</pre>
 */
final class SatelliteClockNoise {
  private static final double CORRELATION_MILLIS = 3_600_000;

  /** Bisection starts from values 2^25 ms apart. That is 9τ, so they are independent. */
  private static final int LEVELS = 25;

  private static final double[] END_WEIGHT = new double[LEVELS];
  private static final double[] NOISE_WEIGHT = new double[LEVELS];

  static {
    for (int level = 0; level < LEVELS; level++) {
      double half = (1L << level) / CORRELATION_MILLIS;
      END_WEIGHT[level] = 1 / (2 * Math.cosh(half));
      NOISE_WEIGHT[level] = Math.sqrt(Math.tanh(half));
    }
  }

  private SatelliteClockNoise() {}

  static double meters(Satellite satellite, GpsTime time) {
    long millis = time.nanos() / 1_000_000;
    long from = millis >> LEVELS << LEVELS;
    double atStart = whiteNoise(satellite, from);
    double atEnd = whiteNoise(satellite, from + (1L << LEVELS));
    for (int level = LEVELS - 1; from != millis; level--) {
      long middle = from + (1L << level);
      double atMiddle =
          END_WEIGHT[level] * (atStart + atEnd)
              + NOISE_WEIGHT[level] * whiteNoise(satellite, middle);
      if (millis >= middle) {
        from = middle;
        atStart = atMiddle;
      } else {
        atEnd = atMiddle;
      }
    }
    boolean steady =
        satellite.system() == GnssSystem.GALILEO || satellite.system() == GnssSystem.BEIDOU;
    return atStart * (steady ? 0.03 : 0.12);
  }

  private static double whiteNoise(Satellite satellite, long millis) {
    return new SplittableRandom(millis * Satellite.COUNT + satellite.index()).nextGaussian();
  }
}
