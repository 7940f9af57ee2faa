package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.L1_HZ;
import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;

/**
 * The slip detector's state for one signal of one satellite: the previous phase, the previous
 * carrier-smoothed code, and the sum of the slips found so far. It also estimates the noise of the
 * signal's phase and code differences, as exponentially weighted means of their squared residuals.
 */
final class SignalTrack implements State.Part {
  // Variances in m² of a change over one second. EpochInterval.noiseFactor scales them to others.
  private static final float FIRST_PHASE_VARIANCE = 0.003f * 0.003f;
  private static final float LEAST_PHASE_VARIANCE = 0.001f * 0.001f;
  private static final float MOST_PHASE_VARIANCE = 0.03f * 0.03f;
  private static final float FIRST_CODE_VARIANCE = 1;
  private static final float LEAST_CODE_VARIANCE = 0.05f * 0.05f;

  // The variances are plain means at first, and then remember about a dozen epochs.
  private static final int MATURE_AGE = 10;
  private static final double GAIN = 0.08;
  private static final double LARGEST_SQUARED_SIGMAS = 25; // Residuals are clipped at 5σ.

  /** Multipath that changes a signal's C/N0 also shifts its phase, by about this much. */
  private static final double FADE_CYCLES_PER_DECIBEL = 0.01;

  /** The weight of a new code in the carrier-smoothed code (Hatch filter). */
  private static final double SMOOTHING_GAIN = 0.4;

  Signal signal;
  double wavelengthMeters = Double.NaN;
  double mu = Double.NaN;

  /**
   * The phase at the satellite's last epoch, observed or extrapolated; NaN if the arc has ended.
   */
  private double lastPhaseMeters = Double.NaN;

  private double smoothedCodeMeters = Double.NaN;
  private float phaseVariance = FIRST_PHASE_VARIANCE;
  private float codeVariance = FIRST_CODE_VARIANCE;
  private byte age;

  /** For how long a missing phase has been extrapolated from the satellite's other signals. */
  private float carriedSeconds;

  private float carriedVariance;
  boolean wasFlagged;

  /**
   * Whether the last epoch had this phase. For a GLONASS signal with an unknown channel, whose
   * phase cannot be converted to metres, only this tells a flagged slip from a signal that returns.
   */
  private boolean hadPhase;

  private float lastDbHz = Float.NaN;

  /** The sum of all slips whose size is known. */
  long slippedCycles;

  /** Whether the next usable phase has an unknown offset from the last usable one. */
  boolean startsArc = true;

  // The fields below describe the current epoch only, and are not stored in snapshots.
  int row = -1;
  double phaseMeters = Double.NaN;
  double codeMeters = Double.NaN;
  LockStatus lockStatus = LockStatus.NONE;
  private double fadeVariance;

  SignalTrack(Signal signal) {
    this.signal = signal;
  }

  void tune(int glonassChannel) {
    double frequencyHz = signal.frequencyHz(glonassChannel);
    wavelengthMeters = SPEED_OF_LIGHT / frequencyHz;
    mu = (L1_HZ / frequencyHz) * (L1_HZ / frequencyHz);
  }

  void observe(Epoch epoch, int newRow, boolean satelliteReturned) {
    row = newRow;
    phaseMeters = epoch.halfCycle(row) ? Double.NaN : epoch.phaseCycles(row) * wavelengthMeters;
    codeMeters = epoch.codeMeters(row);
    float strength = (float) epoch.cn0DbHz(row);
    double fade = (strength - lastDbHz) * wavelengthMeters * FADE_CYCLES_PER_DECIBEL;
    fadeVariance = Double.isNaN(fade) ? 0 : fade * fade;
    lastDbHz = strength;
    boolean flagged = epoch.lostLock(row);
    if (satelliteReturned || carriedSeconds > 0) {
      lockStatus = LockStatus.RETURNED;
    } else if (flagged && (hasPreviousPhase() || (hadPhase && Double.isNaN(wavelengthMeters)))) {
      lockStatus = wasFlagged ? LockStatus.STILL_FLAGGED : LockStatus.FLAGGED;
    } else {
      lockStatus = LockStatus.NONE;
    }
    wasFlagged = flagged;
    hadPhase = epoch.hasPhase(row);
  }

  void miss() {
    hadPhase = false;
    row = -1;
    phaseMeters = Double.NaN;
    codeMeters = Double.NaN;
    lockStatus = LockStatus.NONE;
  }

  boolean hasPhase() {
    return !Double.isNaN(phaseMeters);
  }

  private boolean hasPreviousPhase() {
    return !Double.isNaN(lastPhaseMeters);
  }

  /** The phase difference since the last epoch; NaN if either phase is unknown. */
  double phaseChangeMeters() {
    return phaseMeters - lastPhaseMeters;
  }

  /** Whether the phase was observed at this epoch and the last, with no new flag between. */
  boolean isContinuous() {
    return (lockStatus == LockStatus.NONE || lockStatus == LockStatus.STILL_FLAGGED)
        && !Double.isNaN(phaseChangeMeters());
  }

  double codeChangeMeters() {
    return codeMeters - smoothedCodeMeters;
  }

  double phaseVariance(double noiseFactor) {
    return phaseVariance * noiseFactor + carriedVariance + fadeVariance;
  }

  double codeVariance(double noiseFactor) {
    return codeVariance * noiseFactor;
  }

  /**
   * Updates the estimate of the phase noise.
   *
   * @param square the squared residual plus the variance of the fitted value
   */
  void learnPhase(double square, double noiseFactor) {
    if (carriedSeconds == 0) {
      // An excess is attributed to the signal in proportion to its share of the total variance.
      double perTotal = 1 / phaseVariance(noiseFactor);
      double ownShare = phaseVariance * noiseFactor * perTotal;
      double next =
          updatedVariance(phaseVariance, phaseVariance * (1 + (square * perTotal - 1) * ownShare));
      phaseVariance = (float) TrendFilter.clamp(next, LEAST_PHASE_VARIANCE, MOST_PHASE_VARIANCE);
    }
  }

  /** Learns from the code's residual, and moves the smoothed code to this epoch. */
  void smoothCode(double residualMeters, double perNoiseFactor) {
    double square = residualMeters * residualMeters * perNoiseFactor;
    boolean fits = square < LARGEST_SQUARED_SIGMAS * codeVariance;
    if (!Double.isNaN(square)) {
      double next = updatedVariance(codeVariance, square);
      codeVariance = next > LEAST_CODE_VARIANCE ? (float) next : LEAST_CODE_VARIANCE;
    }
    smoothedCodeMeters = fits ? codeMeters - (1 - SMOOTHING_GAIN) * residualMeters : codeMeters;
  }

  /** Makes this epoch's phase the last one. */
  void advance() {
    startsArc |= !hasPreviousPhase();
    lastPhaseMeters = phaseMeters;
    carriedSeconds = 0;
    carriedVariance = 0;
    age = (byte) Math.min(age + 1, MATURE_AGE);
  }

  /** Extrapolates a missing phase by the change that the satellite's other signals show. */
  void carry(double changeMeters, double variance, EpochInterval interval) {
    lastPhaseMeters += changeMeters;
    carriedVariance += (float) variance;
    carriedSeconds += (float) interval.seconds();
    if (!hasPreviousPhase() || carriedSeconds > interval.longestGapSeconds()) {
      endArc();
    }
  }

  void endArc() {
    lastPhaseMeters = Double.NaN;
    smoothedCodeMeters = Double.NaN;
    carriedSeconds = 0;
    carriedVariance = 0;
    lockStatus = LockStatus.NONE;
  }

  private double updatedVariance(double variance, double square) {
    double gain = age < MATURE_AGE ? 1.0 / (age + 2) : GAIN;
    double limit = LARGEST_SQUARED_SIGMAS * variance;
    return variance + gain * ((square < limit ? square : limit) - variance);
  }

  @Override
  public void transfer(State state) {
    signal = state.of(signal);
    lastPhaseMeters = state.of(lastPhaseMeters);
    smoothedCodeMeters = state.of(smoothedCodeMeters);
    phaseVariance = state.of(phaseVariance);
    codeVariance = state.of(codeVariance);
    age = (byte) state.of(age);
    if (state.of(carriedSeconds > 0)) {
      carriedSeconds = state.of(carriedSeconds);
      carriedVariance = state.of(carriedVariance);
    }
    wasFlagged = state.of(wasFlagged);
    hadPhase = state.of(hadPhase);
    lastDbHz = state.of(lastDbHz);
    slippedCycles = state.of(slippedCycles);
    startsArc = state.of(startsArc);
  }
}
