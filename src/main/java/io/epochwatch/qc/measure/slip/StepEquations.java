package io.epochwatch.qc.measure.slip;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.EnumDictionary;
import io.epochwatch.qc.state.State;
import java.util.Arrays;

/**
 * The time-differenced observation equations of one satellite between two epochs (a step), which
 * are the input of the slip test. Everything modelled or predicted has been subtracted. In metres,
 * for each signal s:
 *
 * <pre>
 * phase(s) = g − μ(s) I + λ(s) N(s) + noise(s)        μ(s) = (f1 / f(s))²
 * code     = g + μ I + noise                          (the weighted mean of all codes)
 * </pre>
 *
 * N(s) is the slip in cycles. The errors g and I of the predicted changes of range and ionospheric
 * delay have zero mean and known variances.
 */
final class StepEquations implements State.Part {
  /** More phases than any satellite sends. */
  static final int MAX_SIGNALS = 12;

  private static final EnumDictionary<LockStatus> LOCK_STATUSES =
      new EnumDictionary<>(LockStatus.class, "NONE", "FLAGGED", "STILL_FLAGGED", "RETURNED");

  int count;
  final Signal[] signals = new Signal[MAX_SIGNALS];
  final LockStatus[] lockStatuses = new LockStatus[MAX_SIGNALS];
  final double[] phaseMeters = new double[MAX_SIGNALS];
  final double[] phaseVariance = new double[MAX_SIGNALS];
  final double[] wavelengthMeters = new double[MAX_SIGNALS];
  final double[] mu = new double[MAX_SIGNALS];

  /** The weighted mean of the code changes; NaN without a code. */
  double codeMeters;

  double codeVariance;
  double codeMu;
  double rangeVariance;
  double ionosphereVariance;

  /** Whether epochs are missing, in which the receiver may have lost lock unnoticed. */
  boolean spansGap;

  void add(
      Signal signal,
      LockStatus lockStatus,
      double meters,
      double variance,
      double lambda,
      double m) {
    signals[count] = signal;
    lockStatuses[count] = lockStatus;
    phaseMeters[count] = meters;
    phaseVariance[count] = variance;
    wavelengthMeters[count] = lambda;
    mu[count++] = m;
  }

  static boolean isWhole(double cycles) {
    // The cast is much faster than Math.rint in code that the JIT has not yet optimised.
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

  boolean has(LockStatus lockStatus) {
    for (int s = 0; s < count; s++) {
      if (lockStatuses[s] == lockStatus) {
        return true;
      }
    }
    return false;
  }

  /** Whether a signal is newly flagged or has returned. */
  boolean hasFlagOrReturn() {
    return has(LockStatus.FLAGGED) || has(LockStatus.RETURNED);
  }

  /** Whether every phase is within the given number of cycles of its prediction. */
  boolean isWithinCycles(double cycles) {
    for (int s = 0; s < count; s++) {
      if (Math.abs(phaseMeters[s]) > cycles * wavelengthMeters[s]) {
        return false;
      }
    }
    return true;
  }

  /** Whether every phase change is close to whole cycles, after a common length is subtracted. */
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
  void repair(SlipPosterior posterior) {
    int all = count;
    count = 0;
    for (int s = 0; s < all; s++) {
      if (posterior.isCertain(s)) {
        double meters = phaseMeters[s] - wavelengthMeters[s] * posterior.cycles(s);
        add(signals[s], lockStatuses[s], meters, phaseVariance[s], wavelengthMeters[s], mu[s]);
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
        sum.add(signals[s], lockStatuses[s], meters, variance, wavelengthMeters[s], mu[s]);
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
      Arrays.fill(lockStatuses, LockStatus.NONE);
    }
    for (int s = 0; s < count; s++) {
      signals[s] = state.of(signals[s]);
      lockStatuses[s] = LOCK_STATUSES.transfer(state, lockStatuses[s]);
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
