package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * One satellite's observation equations between two epochs, in metres, after all that is modelled
 * or predicted has been taken out:
 *
 * <pre>
 * phase(s) = g − μ(s) I + λ(s) N(s) + noise(s)        μ(s) = (f1 / f(s))²
 * code     = g + μ I + noise                          (the weighted mean of all codes)
 * </pre>
 *
 * The range error g and the ionosphere's change I have zero mean and a known variance. N(s) is the
 * slip in cycles.
 */
final class StepEquations implements State.Part {
  /** More phases than any satellite sends. */
  static final int MAX_SIGNALS = 12;

  private static final EnumDictionary<PriorContinuity> NOTICES =
      new EnumDictionary<>(PriorContinuity.class, "NONE", "FLAGGED", "STILL_FLAGGED", "RETURNED");

  int count;
  final Signal[] signals = new Signal[MAX_SIGNALS];
  final PriorContinuity[] notices = new PriorContinuity[MAX_SIGNALS];
  final double[] phaseMeters = new double[MAX_SIGNALS];
  final double[] phaseVariance = new double[MAX_SIGNALS];
  final double[] wavelengthMeters = new double[MAX_SIGNALS];
  final double[] mu = new double[MAX_SIGNALS];

  /** NaN without a code. */
  double codeMeters;

  double codeVariance;
  double codeMu;
  double rangeVariance;
  double ionosphereVariance;

  /** Whether epochs are missing, in which the receiver may have lost lock unnoticed. */
  boolean spansGap;

  void add(
      Signal signal,
      PriorContinuity notice,
      double meters,
      double variance,
      double lambda,
      double m) {
    signals[count] = signal;
    notices[count] = notice;
    phaseMeters[count] = meters;
    phaseVariance[count] = variance;
    wavelengthMeters[count] = lambda;
    mu[count++] = m;
  }

  static boolean isWhole(double cycles) {
    // Far quicker than rounding, until the optimising compiler has been here.
    return cycles == (double) (long) cycles || Math.abs(cycles) > Long.MAX_VALUE;
  }

  int indexOf(Signal signal) {
    for (int s = 0; s < count; s++) {
      if (signals[s].equals(signal)) {
        return s;
      }
    }
    return -1;
  }

  boolean has(PriorContinuity notice) {
    for (int s = 0; s < count; s++) {
      if (notices[s] == notice) {
        return true;
      }
    }
    return false;
  }

  /** Whether a signal is newly flagged or has returned. */
  boolean isAnnounced() {
    return has(PriorContinuity.FLAGGED) || has(PriorContinuity.RETURNED);
  }

  /** Whether every phase is nearer to its prediction than to any slip, even of half a cycle. */
  boolean isWithinCycles(double cycles) {
    for (int s = 0; s < count; s++) {
      if (Math.abs(phaseMeters[s]) > cycles * wavelengthMeters[s]) {
        return false;
      }
    }
    return true;
  }

  /** Whether every phase, less a length that all share, is so near to a whole number of cycles. */
  boolean isNearWholeCycles(double sharedMeters, double withinCycles) {
    for (int s = 0; s < count; s++) {
      double cycles = (phaseMeters[s] - sharedMeters) / wavelengthMeters[s];
      if (Math.abs(cycles - Math.rint(cycles)) > withinCycles) {
        return false;
      }
    }
    return true;
  }

  /** Takes out a further change of the range and of the ionosphere. */
  void subtract(double rangeMeters, double ionosphereMeters) {
    for (int s = 0; s < count; s++) {
      phaseMeters[s] -= rangeMeters - mu[s] * ionosphereMeters;
    }
    codeMeters -= rangeMeters + codeMu * ionosphereMeters;
  }

  /** Takes out the slips of known size, and drops the signals whose size is unknown. */
  void repair(SlipPosterior verdict) {
    int all = count;
    count = 0;
    for (int s = 0; s < all; s++) {
      if (verdict.isCertain(s)) {
        double meters = phaseMeters[s] - wavelengthMeters[s] * verdict.cycles(s);
        add(signals[s], notices[s], meters, phaseVariance[s], wavelengthMeters[s], mu[s]);
      }
    }
  }

  StepEquations copy() {
    return plus(0, this);
  }

  /** This step plus a multiple of another, on the signals that both have. */
  StepEquations plus(double factor, StepEquations other) {
    StepEquations sum = new StepEquations();
    double squared = factor * factor;
    for (int s = 0; s < count; s++) {
      int o = other.indexOf(signals[s]);
      if (o >= 0) {
        double meters = phaseMeters[s] + factor * other.phaseMeters[o];
        double variance = phaseVariance[s] + squared * other.phaseVariance[o];
        sum.add(signals[s], notices[s], meters, variance, wavelengthMeters[s], mu[s]);
      }
    }
    sum.codeMeters = codeMeters + factor * other.codeMeters;
    sum.codeVariance = codeVariance + squared * other.codeVariance;
    sum.codeMu = codeMu;
    sum.rangeVariance = rangeVariance + squared * other.rangeVariance;
    sum.ionosphereVariance = ionosphereVariance + squared * other.ionosphereVariance;
    sum.spansGap = spansGap;
    return sum;
  }

  /** Multiplies the variances of range, ionosphere and phases. */
  void widen(double factor) {
    rangeVariance *= factor;
    ionosphereVariance *= factor;
    for (int s = 0; s < count; s++) {
      phaseVariance[s] *= factor;
    }
  }

  @Override
  public void transfer(State state) {
    count = state.count(count);
    if (state.restoring()) {
      Arrays.fill(signals, Signal.of(GnssSystem.GPS, "1C"));
      Arrays.fill(notices, PriorContinuity.NONE);
    }
    for (int s = 0; s < count; s++) {
      signals[s] = state.of(signals[s]);
      notices[s] = NOTICES.transfer(state, notices[s]);
      phaseMeters[s] = state.of(phaseMeters[s]);
      phaseVariance[s] = state.of(phaseVariance[s]);
      wavelengthMeters[s] = state.of(wavelengthMeters[s]);
      mu[s] = state.of(mu[s]);
    }
    codeMeters = state.of(codeMeters);
    codeVariance = state.of(codeVariance);
    codeMu = state.of(codeMu);
    rangeVariance = state.of(rangeVariance);
    ionosphereVariance = state.of(ionosphereVariance);
    spansGap = state.of(spansGap);
  }
}
