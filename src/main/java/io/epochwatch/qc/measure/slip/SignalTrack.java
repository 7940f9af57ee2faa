package io.epochwatch.qc.measure.slip;

import static io.epochwatch.gnss.Physics.L1_HZ;
import static io.epochwatch.gnss.Physics.SPEED_OF_LIGHT;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.gnss.Signal;
import io.epochwatch.qc.state.State;

/** One signal of one satellite: its last phase and code, and how noisy their changes are. */
final class SignalTrack implements State.Part {
  // Variances in m² of a change over one second; see Interval#noiseFactor.
  private static final float FIRST_PHASE_VARIANCE = 0.003f * 0.003f;
  private static final float LEAST_PHASE_VARIANCE = 0.001f * 0.001f;
  private static final float MOST_PHASE_VARIANCE = 0.03f * 0.03f;
  private static final float FIRST_CODE_VARIANCE = 1;
  private static final float LEAST_CODE_VARIANCE = 0.05f * 0.05f;

  // The variances are plain means at first, and then remember about a dozen epochs.
  private static final int MATURE_AGE = 10;
  private static final double GAIN = 0.08;
  private static final double LARGEST_SQUARED_SIGMAS = 25; // Beyond five sigmas lie blunders.

  /** A reflection that changes a signal's strength also turns its phase, by about this much. */
  private static final double FADE_CYCLES_PER_DECIBEL = 0.01;

  /** A new code's weight in the carrier-smoothed code, against which the next is differenced. */
  private static final double SMOOTHING_GAIN = 0.4;

  Signal signal;
  double wavelengthMeters = Double.NaN;
  double mu = Double.NaN;

  /** The phase at the satellite's last epoch, observed or carried along; NaN if there is no tie. */
  private double lastPhaseMeters = Double.NaN;

  private double smoothedCodeMeters = Double.NaN;
  private float phaseVariance = FIRST_PHASE_VARIANCE;
  private float codeVariance = FIRST_CODE_VARIANCE;
  private int age;

  /** How long the phase has been carried along by the other signals, and the error of that. */
  private float carriedSeconds;

  private float carriedVariance;
  boolean wasFlagged;

  /** Without a GLONASS channel there is no tie, and only this tells a slip from a return. */
  private boolean hadPhase;

  private float lastDbHz = Float.NaN;

  /** The sum of the sized slips. */
  long slippedCycles;

  /** Whether the tie to the last usable phase has been lost. */
  boolean startsArc = true;

  // Of the epoch at hand, and so no part of the state.
  int row = -1;
  double phaseMeters = Double.NaN;
  double codeMeters = Double.NaN;
  PriorContinuity notice = PriorContinuity.NONE;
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
      note(PriorContinuity.RETURNED);
    } else if (flagged && (isTied() || (hadPhase && Double.isNaN(wavelengthMeters)))) {
      note(wasFlagged ? PriorContinuity.STILL_FLAGGED : PriorContinuity.FLAGGED);
    } else {
      note(PriorContinuity.NONE);
    }
    wasFlagged = flagged;
    hadPhase = epoch.hasPhase(row);
  }

  void miss() {
    hadPhase = false;
    row = -1;
    phaseMeters = Double.NaN;
    codeMeters = Double.NaN;
    note(PriorContinuity.NONE);
  }

  /** Stores it only if it is new, which spares the collector a scan of this object. */
  private void note(PriorContinuity now) {
    if (notice != now) {
      notice = now;
    }
  }

  boolean hasPhase() {
    return !Double.isNaN(phaseMeters);
  }

  private boolean isTied() {
    return !Double.isNaN(lastPhaseMeters);
  }

  /** NaN without a phase or a tie. */
  double phaseChangeMeters() {
    return phaseMeters - lastPhaseMeters;
  }

  /** Whether the phase was observed at this epoch and the last, with no new flag between. */
  boolean runsOn() {
    return (notice == PriorContinuity.NONE || notice == PriorContinuity.STILL_FLAGGED)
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

  /** Learns from the square of a phase's residual plus the variance of the fit that left it. */
  void learnPhase(double square, double noiseFactor) {
    if (carriedSeconds == 0) {
      // Of the residual's excess, the signal takes the share that its own noise has in the total.
      double perTotal = 1 / phaseVariance(noiseFactor);
      double ownShare = phaseVariance * noiseFactor * perTotal;
      double next = learnt(phaseVariance, phaseVariance * (1 + (square * perTotal - 1) * ownShare));
      phaseVariance = (float) TrendFilter.clamp(next, LEAST_PHASE_VARIANCE, MOST_PHASE_VARIANCE);
    }
  }

  /** Learns from the code's residual, and moves the smoothed code to this epoch. */
  void smoothCode(double residualMeters, double perNoiseFactor) {
    double square = residualMeters * residualMeters * perNoiseFactor;
    boolean fits = square < LARGEST_SQUARED_SIGMAS * codeVariance;
    if (!Double.isNaN(square)) {
      double next = learnt(codeVariance, square);
      codeVariance = next > LEAST_CODE_VARIANCE ? (float) next : LEAST_CODE_VARIANCE;
    }
    smoothedCodeMeters = fits ? codeMeters - (1 - SMOOTHING_GAIN) * residualMeters : codeMeters;
  }

  /** Makes this epoch's phase the last one. */
  void advance() {
    startsArc |= !isTied();
    lastPhaseMeters = phaseMeters;
    carriedSeconds = 0;
    carriedVariance = 0;
    age = Math.min(age + 1, MATURE_AGE);
  }

  /** Moves a missing phase along by what the satellite's other signals show. */
  void carry(double changeMeters, double variance, EpochInterval interval) {
    lastPhaseMeters += changeMeters;
    carriedVariance += (float) variance;
    carriedSeconds += (float) interval.seconds();
    if (!isTied() || carriedSeconds > interval.longestGapSeconds()) {
      untie();
    }
  }

  void untie() {
    lastPhaseMeters = Double.NaN;
    smoothedCodeMeters = Double.NaN;
    carriedSeconds = 0;
    carriedVariance = 0;
    note(PriorContinuity.NONE);
  }

  private double learnt(double variance, double square) {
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
    age = state.of(age);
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
